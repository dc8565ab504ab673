using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Sharing;

/// <summary>Another schema, whose generated code this one may use.</summary>
/// <param name="Manifest">What it has generated.</param>
/// <param name="Languages">The languages in which its code is within reach.</param>
/// <param name="IsLinked">Whether its C is compiled and linked without this schema's help.</param>
internal sealed record Reference(Manifest Manifest, Languages Languages, bool IsLinked)
{
    public const Languages AnyLanguage = Languages.C | Languages.CSharp;

    /// <summary>Returns null after reporting why the manifest cannot be used.</summary>
    public static Reference? Load(string path, ISourceProvider sources, Action<Diagnostic> report, bool isWanted = true)
    {
        try
        {
            return new Reference(ManifestText.Read(path, sources), AnyLanguage, IsLinked: true);
        }
        catch (IOException e)
        {
            report(Errors.BadManifest(path, e.Message, isWarning: !isWanted));
            return null;
        }
    }
}

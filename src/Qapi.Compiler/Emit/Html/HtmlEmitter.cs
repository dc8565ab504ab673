using System.Text;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Emit.CSharp;
using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.Html;

/// <summary>Writes the reference manual: static pages that work from disk.</summary>
internal static class HtmlEmitter
{
    // Each may use those before it.
    private const string Sheets = "colours text parts messages lists frame screens";
    private const string Scripts = "page theme sidebar search unions nested copy";

    /// <summary>Returns nothing if the manual would be past the limit.</summary>
    public static List<GeneratedFile> Emit(Manual manual, CSharpPlan csharp, DiagnosticBag diagnostics)
    {
        var w = new CodeWriter();
        var (contents, parts, data) = (new Contents(manual), new PartList(manual, w), new DataScripts(manual, w));
        var pages = new DefinitionPage(manual, contents, parts, csharp, w);
        var files = new List<GeneratedFile> { new IndexPage(manual, contents, w).Emit() };
        var size = 0L;
        foreach (var definition in manual.Pages)
        {
            files.Add(pages.Emit(definition));
            var length = files[files.Count - 1].Bytes.Length;
            if (length > Limits.PageCharacters || (size += length) > Limits.ManualBytes)
            {
                var (what, limit) =
                    length > Limits.PageCharacters
                        ? ("this page", Limits.PageCharacters)
                        : ("the manual", Limits.ManualBytes);
                diagnostics.Add(
                    Errors.PastLimit(
                        definition.Span!,
                        $"the size of {what}",
                        limit,
                        "write the manual for less, with Only"
                    )
                );
                return [];
            }
        }

        var types = manual.Pages.OfType<SchemaType>().Select(type => (type, Parts(type))).ToList();
        return
        [
            .. files,
            data.Contents(contents),
            data.Search(),
            data.Types(types),
            Asset(".css", $"/* {GeneratedFile.Marker}. Do not edit. */", Sheets),
            Asset(".js", $"// {GeneratedFile.Marker}. Do not edit.", Scripts),
        ];

        string Parts(SchemaType type)
        {
            parts.Write(type, anchor: "");
            return Encoding.UTF8.GetString(w.Take());
        }

        GeneratedFile Asset(string extension, string notice, string names)
        {
            var text = string.Join(
                "\n",
                names.Split(' ').Select(name => Resources.Read(name + extension)).Prepend(notice)
            );
            return new(manual.AssetPath("manual" + extension), FileRole.Manual, Encoding.UTF8.GetBytes(text));
        }
    }
}

using Qapi.Compiler;
using Qapi.Compiler.Emit;
using Qapi.Compiler.Sharing;
using Qapi.Compiler.Text;

namespace Qapi.Build.Sharing;

/// <summary>Decides where a schema's files lie in a package, from the folder of its manifest.</summary>
internal static class PackageLayout
{
    /// <summary>The main file comes first. A schema with no code to share is not packed.</summary>
    public static IEnumerable<PackedFile> Of(
        SchemaItem schema,
        Compilation output,
        Manifest manifest,
        List<GeneratedFile> files
    )
    {
        if (manifest.C.Count + manifest.CSharp.Count == 0)
        {
            return [];
        }

        // An include may climb out of the main folder, and name it on the way back in.
        var climb = output.SchemaFiles.Max(file => file.Module.Split('/').TakeWhile(part => part == "..").Count());
        var parents = Paths.Normalize(Paths.Folder(schema.Path)).Split('/');
        var main = string.Join("/", parents.Skip(parents.Length - climb).Prepend($"{schema.Name}/schema"));
        var inC = files.Where(file => manifest.C.Count > 0 && (file.Role is FileRole.CHeader or FileRole.CSource));
        return output
            .SchemaFiles.Select(file => new PackedFile(file.Path, Paths.Normalize($"{main}/{file.Module}")))
            .Concat(inC.Select(file => new PackedFile(schema.OutputDir + file.Path, $"{schema.Name}/c/{file.Path}")));
    }

    /// <summary>The manifest as it must read inside the package.</summary>
    public static Manifest Relocate(Manifest manifest, string name) =>
        manifest with
        {
            Folder = name + "/c",
            SearchPath = [Paths.Folder(manifest.Contents[0].Target)],
            Contents = [],
        };
}

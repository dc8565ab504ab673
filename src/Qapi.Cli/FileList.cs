using System.Text;
using Qapi.Compiler;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Emit;

namespace Qapi.Cli;

/// <summary>Tells a build system what a run read and wrote: on each line a role, a space and a full path.</summary>
internal static class FileList
{
    public static byte[] Format(Compilation compilation, string outputDir)
    {
        var lines = compilation
            .Inputs.Select(input => Line("input", input))
            .Concat(compilation.Misses.Distinct().Select(miss => Line("absent", miss)))
            .Concat(compilation.Files.Select(file => Line(Role(file), Path.Combine(outputDir, file.Path))));
        return Encoding.UTF8.GetBytes(string.Concat(lines));
    }

    private static string Role(GeneratedFile file) =>
        file.Role switch
        {
            FileRole.CSource => "source",
            FileRole.CHeader => "header",
            FileRole.CSharpSource => "csharp",
            _ => "other",
        };

    // Path.GetFullPath would drop "link/..", and so name another file.
    private static string Line(string role, string path) =>
        $"{role} {Errors.Printable(Path.Combine(Environment.CurrentDirectory, path))}\n".Replace(
            Path.DirectorySeparatorChar,
            '/'
        );
}

using Qapi.Compiler.Emit;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Output.Records;

/// <summary>
/// What one project and target framework has in a folder. All configurations share the claim, and it outlives the
/// intermediate folder.
/// </summary>
/// <param name="Path">The claim's own file.</param>
/// <param name="Project">The project's full path, without its extension.</param>
/// <param name="Framework">"" for a project that has just one.</param>
/// <param name="Files">Full paths, all inside the claim's folder.</param>
internal sealed record Claim(string Path, string Project, string Framework, List<string> Files)
    : OutputRecord(Path, Files)
{
    /// <summary>Eight hex digits follow.</summary>
    public const string NameStart = ".qapi-owner-";

    private const string Heading =
        $"# {GeneratedFile.Marker}: a project's files in this folder, format 1. Do not edit.";
    private const string ProjectKey = "project ";
    private const string FrameworkKey = "framework ";
    private const string FileKey = "file ";

    public override Proof Proof => Proof.MarkerOrEmpty;

    public static bool IsNamed(string path) =>
        Paths.FileName(path) is var name && name.HasPrefix(NameStart) && name.Length == NameStart.Length + 8;

    public static Claim? Parse(string path, string[] lines)
    {
        if (
            lines[0] != Heading
            || Values(ProjectKey) is not [var project]
            || Values(FrameworkKey) is not [var framework]
        )
        {
            return null;
        }

        var folder = Paths.Folder(path);
        return new Claim(
            path,
            OutputWriter.FullPath(System.IO.Path.Combine(folder, project)),
            framework == "any" ? "" : framework,
            Resolve(folder, Values(FileKey))
        );

        List<string> Values(string key) =>
            [.. lines.Where(line => line.HasPrefix(key)).Select(line => line.Substring(key.Length))];
    }

    /// <summary>True also if that cannot be found out.</summary>
    public bool ProjectExists()
    {
        try
        {
            return Directory.GetFiles(Paths.Folder(Project), Paths.FileName(Project) + ".*").Any(IsProject);
        }
        catch (Exception e) when (Paths.IsFileError(e))
        {
            return e is not DirectoryNotFoundException;
        }

        static bool IsProject(string file) => file.HasSuffix("proj") || file.HasSuffix(".cs");
    }

    protected override IEnumerable<string> Lines() =>
        [
            Heading,
            ProjectKey + Paths.Relative(Folder, Project),
            FrameworkKey + (Framework.Length > 0 ? Framework : "any"),
            .. Files
                .Select(file => FileKey + Paths.Relative(Folder, file))
                .OrderBy(line => line, StringComparer.Ordinal),
        ];
}

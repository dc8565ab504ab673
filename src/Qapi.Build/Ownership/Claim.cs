using System.Text;
using Qapi.Compiler.Emit;
using Qapi.Compiler.Text;

namespace Qapi.Build.Ownership;

/// <summary>
/// A file in an OutputDir that lists what one project and target framework has there. All configurations share it, and
/// it outlives the intermediate folder. Its paths are relative, so it may be committed with the outputs.
/// </summary>
/// <param name="Path">The claim's own file.</param>
/// <param name="Project">The project's full path, without its extension.</param>
/// <param name="Framework">"" for a project that has just one.</param>
/// <param name="Files">Full paths, all inside the claim's folder.</param>
internal sealed record Claim(string Path, string Project, string Framework, List<string> Files)
{
    private const string NameStart = ".qapi-owner-";
    private const string Heading =
        $"# {GeneratedFile.Marker}: a project's files in this folder, format 1. Do not edit.";
    private const string ProjectKey = "project ";
    private const string FrameworkKey = "framework ";
    private const string FileKey = "file ";

    public static Claim Create(string folder, string project, string framework, List<string> files)
    {
        var name = ContentHash.ShortName($"{Paths.Relative(folder, project)}\n{framework}");
        return new Claim(folder + NameStart + name, project, framework, files);
    }

    /// <summary>The readable claims on a folder, whose path ends in a separator.</summary>
    public static List<Claim> ReadAll(string folder)
    {
        try
        {
            var paths = Directory.Exists(folder) ? Directory.GetFiles(folder, NameStart + "????????") : [];
            return [.. paths.Select(path => Read(folder, path)).OfType<Claim>()];
        }
        catch (Exception e) when (Paths.IsFileError(e))
        {
            return [];
        }
    }

    public byte[] ToBytes()
    {
        var folder = Paths.Folder(Path);
        string[] lines =
        [
            Heading,
            ProjectKey + Paths.Relative(folder, Project),
            FrameworkKey + (Framework.Length > 0 ? Framework : "any"),
            .. Files
                .Select(file => FileKey + Paths.Relative(folder, file))
                .OrderBy(line => line, StringComparer.Ordinal),
        ];
        return Encoding.UTF8.GetBytes(string.Join("\n", lines) + "\n");
    }

    private static Claim? Read(string folder, string path)
    {
        try
        {
            var lines = Encoding.UTF8.GetString(new DiskSources().Read(path)).Replace("\r\n", "\n").Split('\n');
            if (
                lines[0] != Heading
                || Values(ProjectKey) is not [var project]
                || Values(FrameworkKey) is not [var framework]
            )
            {
                return null;
            }

            var files = Values(FileKey).Select(Resolve).Where(file => file.HasPrefix(folder));
            return new Claim(path, Resolve(project), framework == "any" ? "" : framework, [.. files]);

            List<string> Values(string key) =>
                [.. lines.Where(line => line.HasPrefix(key)).Select(line => line.Substring(key.Length))];
        }
        catch (Exception e) when (Paths.IsFileError(e))
        {
            return null;
        }

        string Resolve(string relative) => System.IO.Path.GetFullPath(System.IO.Path.Combine(folder, relative));
    }
}

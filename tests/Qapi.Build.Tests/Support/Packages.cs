using System.Text.Json;

namespace Qapi.Build.Tests;

/// <summary>Our packages, packed once into a local feed, with a package cache that nothing else uses.</summary>
internal static class Packages
{
    public const string Version = "1.0.0";
    public const string NextVersion = "1.1.0";

    private static readonly string Root = Repository.FreshFolder("packages");
    private static readonly HashSet<string> Packed = [];

    public static string Feed => Path.Combine(Root, "feed");

    public static string Cache => Path.Combine(Root, "cache");

    /// <summary>The first release, packed from the repository's history.</summary>
    public const string FirstRelease = "0.1.0";

    private const string FirstReleaseCommit = "e55c73e";

    public static string Pack(string id, string version = Version)
    {
        lock (Packed)
        {
            var path = Path.Combine(Feed, $"{id}.{version}.nupkg");
            if (!Packed.Contains(path))
            {
                var isOld = version == FirstRelease;
                Command
                    .Run(
                        "dotnet",
                        "pack",
                        Path.Combine(isOld ? CheckOutFirstRelease() : Repository.Root, "src", id),
                        "--output",
                        Feed,
                        "-nodeReuse:false",
                        "--artifacts-path",
                        Path.Combine(Root, isOld ? "old-work" : "work"),
                        "-p:RunAnalyzers=false",
                        "-p:VersionPrefix=" + version
                    )
                    .Succeeds();
                if (id == "Qapi.Client" && !isOld)
                {
                    ServeDependencies(Path.Combine(Root, "work", "obj", id, "project.assets.json"));
                }

                Packed.Add(path);
            }

            return path;
        }
    }

    /// <summary>Copies the packages that the client needs from where packing it has restored them.</summary>
    private static void ServeDependencies(string assetsFile)
    {
        var assets = JsonElement.Parse(File.ReadAllText(assetsFile));
        var needed = assets
            .GetProperty("libraries")
            .EnumerateObject()
            .Where(library => library.Name.StartsWith("Microsoft.Extensions.", StringComparison.Ordinal))
            .Select(library => library.Value.GetProperty("path").GetString()!);
        foreach (var library in needed)
        {
            var name = library.Replace('/', '.') + ".nupkg";
            var restored = assets
                .GetProperty("packageFolders")
                .EnumerateObject()
                .Select(folder => Path.Combine(folder.Name, library, name))
                .First(File.Exists);
            if (!File.Exists(Path.Combine(Feed, name)))
            {
                File.Copy(restored, Path.Combine(Feed, name));
            }
        }
    }

    private static string CheckOutFirstRelease()
    {
        var (folder, archive) = (Path.Combine(Root, "old"), Path.Combine(Root, "old.zip"));
        var git = Command.Run(
            Tools.Require("git"),
            "-C",
            Repository.Root,
            "archive",
            "-o",
            archive,
            FirstReleaseCommit
        );
        Tools.Require(git.Status == 0, $"this checkout's history lacks {FirstReleaseCommit}");
        System.IO.Compression.ZipFile.ExtractToDirectory(archive, folder, overwriteFiles: true);
        return folder;
    }
}

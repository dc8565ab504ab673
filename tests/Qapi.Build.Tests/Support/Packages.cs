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

    public static string Pack(string id, string version = Version)
    {
        lock (Packed)
        {
            var path = Path.Combine(Feed, $"{id}.{version}.nupkg");
            if (!Packed.Contains(path))
            {
                Command
                    .Run(
                        "dotnet",
                        "pack",
                        Repository.PathOf("src/" + id),
                        "--output",
                        Feed,
                        "-nodeReuse:false",
                        "--artifacts-path",
                        Path.Combine(Root, "work"),
                        "-p:RunAnalyzers=false",
                        "-p:VersionPrefix=" + version
                    )
                    .Succeeds();
                Packed.Add(path);
            }

            return path;
        }
    }
}

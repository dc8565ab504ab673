namespace Qapi.Testing;

/// <summary>The checkout that the tests were built from.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string Everything => PathOf("testassets/everything/qapi-schema.json");

    public static string Lights => PathOf("testassets/lights/schema/qapi-schema.json");

    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    /// <summary>An empty folder under artifacts/, for what many tests share. The next run replaces it.</summary>
    public static string FreshFolder(string name)
    {
        var path = PathOf("artifacts/tests/" + name);
        if (Directory.Exists(path))
        {
            Directory.Delete(path, recursive: true);
        }

        return Directory.CreateDirectory(path).FullName;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Qapi.Build.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests run only inside the checkout.");
        }

        return folder.FullName;
    }
}

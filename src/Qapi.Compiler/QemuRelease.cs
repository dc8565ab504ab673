using Qapi.Compiler.Text;

namespace Qapi.Compiler;

/// <summary>The releases of QEMU whose C interface can be written, and how to tell which one a schema is for.</summary>
internal static class QemuRelease
{
    private const int LastMinor = 2;

    // VERSION cannot tell: it says 11.1.50 both before and after the change. The new C needs this very header.
    private const string TypeInfoHeader = "include/qapi/qapi-type-info.h";

    private static readonly Version Oldest = new(10, 2);

    // From micro version 50 on, a number stands for work on the next release.
    private static readonly Version FirstWithTypeInfos = new(11, 1, 50);

    // Where QEMU's own build has schemas. One that lies elsewhere in the tree may belong to another project.
    private static readonly string[] SchemaFolders =
    [
        "/storage-daemon/qapi/",
        "/tests/qapi-schema/",
        "/docs/interop/",
        "/qapi/",
        "/qga/",
    ];

    /// <summary>Reads "11.2" or "11.2.1". Null for anything else.</summary>
    public static Version? Parse(string text) =>
        text.All(c => Ascii.IsDigit(c) || c == '.') && Version.TryParse(text, out var release) ? release : null;

    public static bool IsSupported(Version release) =>
        release >= Oldest && release is { Minor: <= LastMinor, Revision: < 0 };

    public static bool HasTypeInfos(Version? release) => release is not null && release >= FirstWithTypeInfos;

    /// <summary>Fills in the release, if none is given and the schema's tree has the newer interface.</summary>
    /// <returns>The options, the file that has decided, if any, and where one was looked for in vain.</returns>
    public static (CompilerOptions Options, List<string> Inputs, List<string> Misses) Detect(
        string schemaPath,
        CompilerOptions options,
        ISourceProvider sources
    )
    {
        if (options is not { Runtime: CRuntime.Qemu, Qemu: null } || !options.Languages.HasFlag(Languages.C))
        {
            return (options, [], []);
        }

        var folder = Paths.Folder(Paths.Normalize(sources.Identify(schemaPath)));
        if (Array.Find(SchemaFolders, folder.HasSuffix) is not { } place)
        {
            return (options, [], []);
        }

        var header = $"{folder.Substring(0, folder.Length - place.Length)}/{TypeInfoHeader}";
        return sources.Exists(header)
            ? (options with { Qemu = FirstWithTypeInfos }, [header], [])
            : (options, [], [header]);
    }
}

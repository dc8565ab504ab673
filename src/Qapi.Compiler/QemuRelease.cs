using Qapi.Compiler.Text;

namespace Qapi.Compiler;

/// <summary>The releases of QEMU whose C interface can be written.</summary>
internal static class QemuRelease
{
    private const int LastMinor = 2;

    private static readonly Version Oldest = new(10, 2);

    // From micro version 50 on, a number stands for work on the next release.
    private static readonly Version FirstWithTypeInfos = new(11, 1, 50);

    /// <summary>Reads "11.2" or "11.2.1". Null for anything else.</summary>
    public static Version? Parse(string text) =>
        text.All(c => Ascii.IsDigit(c) || c == '.') && Version.TryParse(text, out var release) ? release : null;

    public static bool IsSupported(Version release) =>
        release >= Oldest && release is { Minor: <= LastMinor, Revision: < 0 };

    public static bool HasTypeInfos(Version? release) => release is not null && release >= FirstWithTypeInfos;
}

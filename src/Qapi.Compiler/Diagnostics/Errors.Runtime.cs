namespace Qapi.Compiler.Diagnostics;

// Parts and releases of a C runtime that are asked for, and cannot be had.
internal static partial class Errors
{
    public static Diagnostic PartInQemu(RuntimeParts part) =>
        BadOption(part.ToString(), "true", "the bundled or the external runtime with it, as QEMU's has no such part");

    public static Diagnostic UnknownRelease(string release) =>
        BadOption("Qemu", release, "a release of QEMU from 10.2 on, such as '10.2', '11.0' or '11.2'");

    public static Diagnostic ReleaseOutsideQemu(string release) =>
        BadOption("Qemu", release, "none with the bundled or the external runtime, or set Runtime to 'Qemu'");

    public static Diagnostic PartIsNotShared(RuntimeParts part, string other) =>
        BadOption(
            part.ToString(),
            "true",
            $"it for '{Printable(other)}' too, whose runtime this schema shares, or set Share to false"
        );
}

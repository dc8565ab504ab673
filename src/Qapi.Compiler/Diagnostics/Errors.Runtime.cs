namespace Qapi.Compiler.Diagnostics;

// Parts of the C runtime that are asked for, and cannot be had.
internal static partial class Errors
{
    public static Diagnostic PartInQemu(RuntimeParts part) =>
        BadOption(part.ToString(), "true", "the bundled or the external runtime with it, as QEMU's has no such part");

    public static Diagnostic PartIsNotShared(RuntimeParts part, string other) =>
        BadOption(
            part.ToString(),
            "true",
            $"it for '{Printable(other)}' too, whose runtime this schema shares, or set Share to false"
        );
}

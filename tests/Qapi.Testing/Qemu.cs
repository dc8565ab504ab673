namespace Qapi.Testing;

/// <summary>The installed QEMU, with no machine and no device.</summary>
public static class Qemu
{
    public static Command WithMonitor(string chardev, params string[] more) =>
        new(
            Tools.Require("qemu-system-x86_64"),
            ["-M", "none", "-nodefaults", "-display", "none", "-qmp", chardev, .. more]
        );
}

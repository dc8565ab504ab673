namespace Qapi.Compiler;

/// <summary>Which QEMU releases' schema language to accept.</summary>
public enum Dialect
{
    /// <summary>What any release from 2.6 to 10.2 accepts.</summary>
    Unset,

    /// <summary>Exactly what QEMU 10.2 accepts.</summary>
    Qemu102,

    /// <summary>Exactly what QEMU 2.7 accepts.</summary>
    Qemu27,

    /// <summary>The unset dialect, and what releases 1.0 to 2.5 wrote.</summary>
    Legacy,
}

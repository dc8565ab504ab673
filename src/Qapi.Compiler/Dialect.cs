namespace Qapi.Compiler;

/// <summary>Which QEMU releases' schema language to accept.</summary>
public enum Dialect
{
    /// <summary>What any release from 2.6 to 11.1 accepts.</summary>
    Unset,

    /// <summary>The language of QEMU 10.2, with its rules for names and doc comments.</summary>
    Qemu102,

    /// <summary>The language of QEMU 2.7.</summary>
    Qemu27,

    /// <summary>The unset dialect, and what releases 1.0 to 2.5 wrote.</summary>
    Legacy,
}

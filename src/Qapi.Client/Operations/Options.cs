namespace Qapi.Client;

/// <summary>How a program is run in a guest.</summary>
public sealed class QapiProgramOptions
{
    /// <summary>The program's standard input.</summary>
    public ReadOnlyMemory<byte> Input { get; init; }

    /// <summary>The program's whole environment, as "NAME=value". By default it has the agent's.</summary>
    public IReadOnlyList<string>? Environment { get; init; }

    /// <summary>For the whole call. It may be infinite.</summary>
    public TimeSpan Timeout
    {
        get;
        init => field = Waits.Limit(value);
    } = TimeSpan.FromMinutes(10);
}

/// <summary>How a file is copied from or to a guest.</summary>
public sealed class QapiCopyOptions
{
    /// <summary>The most bytes that are taken from the guest.</summary>
    public long MaxLength
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegative(value);
            field = value;
        }
    } = 1L << 30;

    /// <summary>
    /// The permissions of a file that is copied to the guest. Without them the agent creates a file that every user
    /// may read and write. With them, other users get no more than these from before the first byte. That needs
    /// "guest-exec" and /bin/sh in the guest, and the copy fails unwritten without those.
    /// </summary>
    public UnixFileMode? Mode
    {
        get;
        init =>
            field = value is null or (>= 0 and < (UnixFileMode)(1 << 12))
                ? value
                : throw new ArgumentOutOfRangeException(nameof(value), value, "A mode has twelve bits.");
    }

    /// <summary>The bytes in one command, up to 32 MiB.</summary>
    public int ChunkSize
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value, 32 << 20);
            field = value;
        }
    } = 1 << 20;

    /// <summary>For the whole call. It may be infinite.</summary>
    public TimeSpan Timeout
    {
        get;
        init => field = Waits.Limit(value);
    } = TimeSpan.FromHours(1);
}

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

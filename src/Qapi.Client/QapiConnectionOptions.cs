using Microsoft.Extensions.Logging;

namespace Qapi.Client;

/// <summary>A connection's limits. Any timeout may be <see cref="Timeout.InfiniteTimeSpan"/>.</summary>
public sealed record QapiConnectionOptions
{
    /// <summary>For connecting, together with QMP's greeting and negotiation or an agent's first answer.</summary>
    public TimeSpan ConnectTimeout
    {
        get;
        init => field = Checked(value);
    } = TimeSpan.FromSeconds(30);

    /// <summary>
    /// Whether connecting is tried again while nobody listens, as right after QEMU's launch, until
    /// <see cref="ConnectTimeout"/> has passed. So is a server that hangs up, and a QMP socket that stays silent.
    /// </summary>
    public bool WaitForServer { get; init; }

    /// <summary>
    /// QMP: makes the connection replace a link that has ended. It never repeats a command, and tells the readers of
    /// events of the gap. The first link is a matter for <see cref="WaitForServer"/>.
    /// </summary>
    public QmpReconnectOptions? Reconnect { get; init; }

    /// <summary>Gets each message at the level Debug, with passwords and secrets masked.</summary>
    public ILogger? Logger { get; init; }

    /// <summary>For each command, from the call to the reply.</summary>
    public TimeSpan CommandTimeout
    {
        get;
        init => field = Checked(value);
    } = TimeSpan.FromMinutes(2);

    /// <summary>The most bytes that one message from the server may have.</summary>
    public int MaxMessageSize
    {
        get;
        init => field = Positive(value);
    } = 128 << 20;

    /// <summary>
    /// QMP: how many of the latest events the connection keeps, and each subscription. Together they also stay within
    /// <see cref="MaxMessageSize"/>.
    /// </summary>
    public int EventCapacity
    {
        get;
        init => field = Positive(value);
    } = 4096;

    /// <summary>
    /// Whether a reply or an event that lacks a mandatory member throws <see cref="QapiFormatException"/>. Otherwise
    /// the member reads as an empty value, and is listed in <see cref="QapiObject.MissingMembers"/>.
    /// </summary>
    public bool Strict { get; init; }

    /// <summary>QMP: whether to enable out-of-band commands, if the server offers them.</summary>
    public bool EnableOutOfBand { get; init; } = true;

    /// <summary>Guest agent: the wait before synchronization is tried again. It doubles, up to 8 times this.</summary>
    public TimeSpan SyncInterval
    {
        get;
        init => field = Checked(value);
    } = TimeSpan.FromSeconds(1);

    /// <summary>
    /// Guest agent: after this long without an error, a command that has no success response has succeeded.
    /// </summary>
    public TimeSpan SilenceTimeout
    {
        get;
        init => field = Checked(value);
    } = TimeSpan.FromSeconds(3);

    internal bool AreTooMany(int events, long bytes) => events > EventCapacity || bytes > MaxMessageSize;

    private static int Positive(int value)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
        return value;
    }

    internal static TimeSpan Checked(TimeSpan value) =>
        value == Timeout.InfiniteTimeSpan || (value > TimeSpan.Zero && value <= TimeSpan.FromDays(5))
            ? value
            : throw new ArgumentOutOfRangeException(
                nameof(value),
                value,
                "A timeout is positive and at most five days, or infinite."
            );
}

namespace Qapi.Client;

/// <summary>When and how often a QMP connection tries to replace a link that has ended.</summary>
public sealed record QmpReconnectOptions
{
    /// <summary>
    /// The wait before the first try. It doubles with each try, also with one whose link lasts for less than
    /// <see cref="LongestDelay"/>.
    /// </summary>
    public TimeSpan FirstDelay
    {
        get;
        init => field = Finite(value);
    } = TimeSpan.FromMilliseconds(100);

    /// <summary>The wait between tries grows no further than this.</summary>
    public TimeSpan LongestDelay
    {
        get;
        init => field = Finite(value);
    } = TimeSpan.FromSeconds(5);

    /// <summary>
    /// After this long without a link, the connection ends and its completion fails. By default never.
    /// </summary>
    public TimeSpan GiveUpAfter
    {
        get;
        init => field = QapiConnectionOptions.Checked(value);
    } = Timeout.InfiniteTimeSpan;

    /// <summary>
    /// Whether to reconnect after a link has ended in this way. By default always, unless the connection itself has
    /// sent 'quit', and the server has answered or announced its exit. It must not block. If it throws, the connection
    /// ends and its completion fails.
    /// </summary>
    public Func<QmpDisconnection, bool> When
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    } = static end => !end.IsQuitConfirmed;

    private static TimeSpan Finite(TimeSpan value)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value.Ticks, nameof(value));
        return QapiConnectionOptions.Checked(value);
    }
}

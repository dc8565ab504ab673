using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// A failure that comes from the other side of a connection, or from JSON that does not fit its type.
/// </summary>
public abstract class QapiException : Exception
{
    private protected QapiException(string message, Exception? cause = null)
        : base(message, cause) { }
}

/// <summary>The server answered a command with an error. The connection goes on.</summary>
public sealed class QapiCommandException : QapiException
{
    internal QapiCommandException(string command, JsonElement error)
        : base($"'{command}' failed with {error.TextOf("class") ?? "an error"}: {error.TextOf("desc")}")
    {
        Command = command;
        Error = error;
    }

    /// <summary>The command's name.</summary>
    public string Command { get; }

    /// <summary>The class as the server wrote it, such as "GenericError" or "DeviceNotFound".</summary>
    public string ErrorClass => Error.TextOf("class") ?? "";

    /// <summary>The server's explanation, which is for people.</summary>
    public string Description => Error.TextOf("desc") ?? "";

    /// <summary>The reply's whole "error" member.</summary>
    public JsonElement Error { get; }
}

/// <summary>A value has another type than the schema gives it. The connection goes on.</summary>
public sealed class QapiFormatException : QapiException
{
    internal QapiFormatException(string subject, string path, string problem)
        : base($"In {subject}, {(path.Length > 0 ? $"'{path}'" : "the value")} {problem}.") => Path = path;

    /// <summary>The way to the value, such as "[0].inserted.file". It is "" for the outermost one.</summary>
    public string Path { get; }
}

/// <summary>The connection is closed, or the other side broke the protocol.</summary>
public sealed class QapiConnectionException : QapiException
{
    internal QapiConnectionException(string message, Exception? cause = null)
        : base(message, cause) { }

    /// <summary>
    /// QMP: whether the command that failed has certainly not reached the server, so that it is safe to give it again.
    /// Otherwise the server may have run it.
    /// </summary>
    public bool IsCommandUnsent { get; private init; }

    /// <summary>Whether nobody listened, which a later attempt may find changed.</summary>
    internal bool IsServerAbsent { get; init; }

    /// <summary>The same failure for another caller, which gets a stack trace of its own.</summary>
    internal QapiConnectionException Again() => new(Message, InnerException);

    /// <summary>The failure of a command that this one has kept from being sent.</summary>
    internal QapiConnectionException Unsent(QapiCommand command) =>
        new($"'{command.Name}' was not sent. {Message}", InnerException) { IsCommandUnsent = true };
}

/// <summary>
/// Events are missing: they came faster than they were read, or the connection was without a link. A subscription goes
/// on after them.
/// </summary>
public sealed class QapiEventsLostException : QapiException
{
    private QapiEventsLostException(string message, long count, QmpDisconnection? gap = null)
        : base(message) => (Count, Gap) = (count, gap);

    /// <summary>
    /// How many have arrived and are missing at this place. Those of a <see cref="Gap"/> cannot be counted.
    /// </summary>
    public long Count { get; }

    /// <summary>How the link ended, if the connection was without one at this place.</summary>
    public QmpDisconnection? Gap { get; }

    internal static QapiEventsLostException OfGap(QmpDisconnection gap) =>
        new($"Events may be missing, as the link to the server ended ({gap}).", 0, gap);

    internal static QapiEventsLostException OfSubscription(long count, QmpDisconnection? gap) =>
        new(
            $"A subscription has lost {count} of its events. Read it sooner, or raise "
                + $"{nameof(QapiConnectionOptions.EventCapacity)}."
                + (gap is null ? "" : $" More may be missing, as the link to the server ended ({gap})."),
            count,
            gap
        );

    internal static QapiEventsLostException OfWait(string name, long count) =>
        new($"The wait for '{name}' has given up, as its predicate has fallen {count} events behind.", count);
}

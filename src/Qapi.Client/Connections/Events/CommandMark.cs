namespace Qapi.Client;

/// <summary>Tells the events that the program's latest command may have caused.</summary>
/// <param name="Next">The number of the first event after that command.</param>
/// <param name="ActionStart">Likewise for the latest command that is no query.</param>
/// <param name="ActionEnd">The number after the last event that came before the reply to that one.</param>
internal readonly record struct CommandMark(long Next, long ActionStart, long ActionEnd)
{
    public static CommandMark None => new(long.MaxValue, 0, 0);

    /// <summary>A query changes nothing, so a program that asks one may still await what it has done before.</summary>
    public static bool IsQuery(QapiCommand command) => command.Name.StartsWith("query-", StringComparison.Ordinal);

    public bool Covers(long number) => number >= Next || (number >= ActionStart && number < ActionEnd);
}

using System.Diagnostics;

namespace Qapi.Client;

/// <summary>
/// Tells from looks alone that a later migration has taken this one's place. A migration has no id, and the events that
/// would tell are off by default, so its age is all there is to go by.
/// </summary>
internal sealed class MigrationAge
{
    /// <summary>The server takes the time of the end a little before it shows the end.</summary>
    private static readonly TimeSpan Overlap = TimeSpan.FromMilliseconds(100);

    /// <summary>What a server's clock may lose against ours between two looks, beyond a hundredth.</summary>
    private static readonly TimeSpan Drift = TimeSpan.FromSeconds(2);

    private (TimeSpan Age, long Asked, long Answered)? _last;

    /// <summary>A snapshot completes with this age. So does a migration, for a moment.</summary>
    public static bool IsZero(QmpProgress state) => state.Details.IntegerOf("total-time") == 0;

    /// <summary>Notes a state that has just come, and says whether it is too young to follow the one before.</summary>
    /// <param name="state">The server's answer.</param>
    /// <param name="asked">The timestamp from before the question.</param>
    public bool IsAnothers(QmpProgress state, long asked)
    {
        if (state.Details.IntegerOf("total-time") is not (> 0 and < 1L << 48 and var milliseconds))
        {
            return _last is not null && state.Status == "setup";
        }

        var (age, before) = (TimeSpan.FromMilliseconds(milliseconds), _last);
        _last = (age, asked, Stopwatch.GetTimestamp());
        if (before is not { } last || age > Stopwatch.GetElapsedTime(last.Asked) + Drift)
        {
            return false;
        }

        var passed = MigrationCommands.IsOver(state.Status) ? default : Stopwatch.GetElapsedTime(last.Answered, asked);
        return age < last.Age - Overlap || age < last.Age + (passed * 0.99) - Drift;
    }
}

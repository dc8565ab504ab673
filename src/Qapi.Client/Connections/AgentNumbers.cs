using System.Collections.Immutable;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// The pids and file handles that a connection's calls are using. An agent gives a pid out again once its process is
/// gone, and a handle after a reboot, which the connection outlasts. A number is all that names a program or a file.
/// </summary>
internal sealed class AgentNumbers
{
    public const string Exec = "guest-exec";
    public const string Open = "guest-file-open";

    private ImmutableList<AgentNumber> _held = [];

    /// <summary>A fake agent's script repeats its numbers, and that means nothing.</summary>
    public bool AreScripted { get; set; }

    /// <param name="command">The command that has given the number.</param>
    /// <param name="value">The number.</param>
    /// <param name="subject">The call, for a message.</param>
    public AgentNumber Hold(string command, long value, string subject)
    {
        var number = new AgentNumber(this, command, value, subject)
        {
            EarlierReleased = Task.WhenAll(Holders(command, value).Select(other => other.Released)),
        };
        ImmutableInterlocked.Update(ref _held, all => AreScripted ? all : all.Add(number));
        return number;
    }

    public void Release(AgentNumber number) => ImmutableInterlocked.Update(ref _held, all => all.Remove(number));

    /// <summary>Runs within the command's turn, so that no later command uses a number for its old meaning.</summary>
    public void Hear(string command, JsonElement reply)
    {
        var given = command switch
        {
            Exec => reply.Member("return")?.IntegerOf("pid"),
            Open => reply.IntegerOf("return"),
            _ => null,
        };
        foreach (var number in Holders(command, given))
        {
            number.IsReissued = true;
        }
    }

    private IEnumerable<AgentNumber> Holders(string command, long? value) =>
        _held.Where(number => number.Command == command && number.Value == value);
}

/// <summary>One call's use of a pid or a handle.</summary>
internal sealed class AgentNumber(AgentNumbers all, string command, long value, string subject) : IDisposable
{
    private readonly TaskCompletionSource _released = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public string Command => command;

    public long Value => value;

    /// <summary>Whether the agent has since given the number to another program or file.</summary>
    public bool IsReissued { get; set; }

    /// <summary>Ends when the calls that got the same number before this one have ended.</summary>
    public required Task EarlierReleased { get; init; }

    public Task Released => _released.Task;

    public void ThrowIfReissued()
    {
        if (IsReissued)
        {
            throw new QapiOperationException(
                subject,
                $"the agent has given its number {value} to a later '{command}', as when the guest has restarted"
            );
        }
    }

    public void Dispose()
    {
        all.Release(this);
        _released.TrySetResult();
    }
}

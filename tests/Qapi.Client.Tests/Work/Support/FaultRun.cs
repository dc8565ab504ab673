using System.Text.Json.Nodes;

namespace Qapi.Client.Tests;

public enum Fault
{
    Stall,
    ThrowingCallback,
    Cancellation,
    CutConnection,
    Kill,
}

/// <summary>Plays a scene with one fault at one step. A step is a command, a reply or a hook.</summary>
internal sealed class FaultRun(Scene scene, Fault fault, int step) : IDisposable
{
    private static readonly TimeSpan CommandTimeout = TimeSpan.FromMilliseconds(100);

    private readonly CancellationTokenSource _cancellation = new();
    private readonly Relay _relay = new(scene.Machine.EndPoint)
    {
        Options = new() { CommandTimeout = fault == Fault.Stall ? CommandTimeout : Peer.Patience },
    };
    private readonly TaskCompletionSource _injected = new();
    private int _steps;
    private Fate? _truthAtDeath;
    private string? _lastCommand;
    private int _repeats;

    /// <summary>Where the fault came. Null if the work had fewer steps.</summary>
    public string? Place { get; private set; }

    public CancellationToken Token => _cancellation.Token;

    public IProgress<QmpProgress> Progress =>
        new Heard<QmpProgress>(_ =>
        {
            if (Place is not null && fault == Fault.ThrowingCallback)
            {
                throw new FormatException("The progress bar is broken.");
            }
        });

    public async Task<QmpConnection> ConnectAsync()
    {
        var qemu = await _relay.ConnectAsync();
        _relay.Before = MessageAsync;
        scene.InHook = () => StepAsync("a hook");
        return qemu;
    }

    public async Task<Fate> TruthAsync()
    {
        await (Place is null ? Task.CompletedTask : _injected.Task);
        return _truthAtDeath ?? scene.Truth();
    }

    public void Dispose()
    {
        _relay.Dispose();
        _cancellation.Dispose();
    }

    /// <summary>
    /// How often a question is repeated depends on the machine's load, so a third time is no new step.
    /// </summary>
    private Task MessageAsync(JsonNode message)
    {
        var command = (string?)message["execute"];
        if (command is not null)
        {
            _repeats = command == _lastCommand ? _repeats + 1 : 0;
            _lastCommand = command;
        }

        return _repeats > 1 ? Task.CompletedTask : StepAsync(command ?? "the reply to " + _lastCommand);
    }

    private async Task StepAsync(string place)
    {
        if (Interlocked.Increment(ref _steps) - 1 != step)
        {
            return;
        }

        Place = place;
        switch (fault)
        {
            case Fault.Stall:
                await Task.Delay(CommandTimeout * 1.5);
                break;
            case Fault.Cancellation:
                await _cancellation.CancelAsync();
                break;
            case Fault.CutConnection:
                _relay.Cut();
                break;
            case Fault.Kill:
                // The client hears nothing after this, so it can know no more than the witness.
                _relay.Cut();
                _truthAtDeath = scene.Truth();
                scene.Machine.Process.Kill();
                break;
        }

        _injected.SetResult();
    }
}

namespace Qapi.Client.Tests;

/// <summary>What has become of work, as a program is told it or as QEMU has it.</summary>
internal enum Fate
{
    Succeeded,
    Failed,
    Cancelled,
    Unknown,
    NotStarted,
    UnderWay,
}

/// <summary>One kind of long work in a real QEMU, and the way to learn its fate from the second monitor.</summary>
internal abstract class Scene(Machine machine) : IDisposable
{
    private int _hooksEnded;

    public Machine Machine => machine;

    /// <summary>How it ends if nobody cancels it.</summary>
    public Fate Natural { get; protected init; }

    /// <summary>How many hooks must have ended before it can succeed.</summary>
    public int Hooks { get; protected init; }

    public int HooksEnded => _hooksEnded;

    /// <summary>Whether QEMU keeps what a restarted program needs to learn the ending.</summary>
    public bool KeepsRecord { get; protected init; } = true;

    /// <summary>Runs inside each hook.</summary>
    public Func<Task> InHook { get; set; } = () => Task.CompletedTask;

    public static async Task<Scene> OfAsync(string name) =>
        name.Contains("migration", StringComparison.Ordinal)
            ? await MigrationScene.SetUpAsync(name)
            : new JobScene(name);

    public abstract Fate Truth();

    public abstract Task RunAsync(QmpConnection qemu, IProgress<QmpProgress> progress, CancellationToken token);

    public abstract Task<IReadOnlyList<QmpOperation>> StartAsync(QmpConnection qemu, CancellationToken token);

    public abstract Task<IReadOnlyList<QmpOperation>> AttachAsync(QmpConnection qemu);

    public virtual void Dispose() => machine.Dispose();

    protected async Task HookAsync(CancellationToken _)
    {
        await InHook();
        Interlocked.Increment(ref _hooksEnded);
    }
}

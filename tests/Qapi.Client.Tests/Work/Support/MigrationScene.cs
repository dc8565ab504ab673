namespace Qapi.Client.Tests;

/// <summary>A migration between two real machines. It has succeeded if the guest runs on the second.</summary>
internal sealed class MigrationScene : Scene
{
    private MigrationScene(string name)
        : base(new("-m", "4"))
    {
        Natural = name.StartsWith("failing", StringComparison.Ordinal) ? Fate.Failed : Fate.Succeeded;
        KeepsRecord = Natural != Fate.Failed; // The destination exits, and its word is lost with the first handle.
        Hooks = name == "unattended migration" ? 0 : 1;
        Target = new("-m", Natural == Fate.Failed ? "8" : "4", "-incoming", "defer");
        Target.Enable("events");
        Target.Ask("migrate-incoming", Uri);
        if (Hooks > 0)
        {
            Machine.Enable("events");
            Machine.Enable("pause-before-switchover");
        }
    }

    public Machine Target { get; }

    public QmpConnection Destination { get; private set; } = null!;

    /// <summary>A source that is cancelled after it has sent the last byte resumes a guest that has arrived.</summary>
    public bool HasTwoGuests => Truth() == Fate.Cancelled && OnTarget() == Fate.Succeeded;

    public string Uri => $"'uri':'unix:{Machine.PathOf("migration")}'";

    private QmpMigrationOptions Options =>
        new()
        {
            PollInterval = Machine.Brief,
            Destination = Destination,
            BeforeSwitchover = Hooks > 0 ? HookAsync : null,
        };

    public static async Task<MigrationScene> SetUpAsync(string name)
    {
        var scene = new MigrationScene(name);
        scene.Destination = await scene.Target.ConnectAsync();
        return scene;
    }

    public override Fate Truth() =>
        Machine.StatusOf("query-migrate") switch
        {
            null => Fate.NotStarted,
            "failed" => Fate.Failed,
            "cancelled" => Fate.Cancelled,
            "completed" => OnTarget(),
            _ => Fate.UnderWay,
        };

    public override Task RunAsync(QmpConnection qemu, IProgress<QmpProgress> progress, CancellationToken token) =>
        qemu.RunMigrationToEndAsync(Machine.Send(qemu, "migrate", Uri), progress, Options, token);

    public override async Task<IReadOnlyList<QmpOperation>> StartAsync(QmpConnection qemu, CancellationToken token) =>
        [await qemu.StartMigrationAsync(Machine.Send(qemu, "migrate", Uri), Options, token)];

    public override async Task<IReadOnlyList<QmpOperation>> AttachAsync(QmpConnection qemu) =>
        [await qemu.AttachMigrationAsync(Options)];

    public override void Dispose()
    {
        Target.Dispose();
        base.Dispose();
    }

    private Fate OnTarget()
    {
        try
        {
            return Target.StatusOf("query-status") == "running" ? Fate.Succeeded : Fate.UnderWay;
        }
        catch (Exception e) when (e is IOException or System.Net.Sockets.SocketException)
        {
            return Fate.Failed;
        }
    }
}

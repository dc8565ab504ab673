namespace Qapi.Client.Tests;

/// <summary>Block jobs. Success is judged by its effect too: a cleared bitmap, or a disk that has switched.</summary>
internal sealed class JobScene : Scene
{
    public const string Manual = ",'auto-finalize':false,'auto-dismiss':false";
    public const string Slow = ",'speed':1,'x-perf':{'max-workers':1,'max-chunk':65536}";

    private readonly string _command = "blockdev-backup";
    private readonly string _arguments;
    private readonly string[] _ids = ["a"];

    public JobScene(string name)
        : base(name == "mirror" ? Machine.WithBus() : new())
    {
        Machine.AddDisks("a", "b", "b-copy");
        Machine.Dirty("a");
        Machine.Dirty("b");
        Natural = name.StartsWith("failing", StringComparison.Ordinal) ? Fate.Failed : Fate.Succeeded;
        if (Natural == Fate.Failed)
        {
            Machine.AddFullDisk("a-copy");
        }
        else
        {
            Machine.AddDisks("a-copy");
        }

        (_arguments, Hooks) = name == "unattended backup" ? (Backup("a"), 0) : (Backup("a", Manual), 1);
        KeepsRecord = name is not ("unattended backup" or "mirror");
        if (name == "mirror")
        {
            Machine.Plug("a");
            (_command, _arguments) = ("blockdev-mirror", Copy("a", Manual));
        }
        else if (name.EndsWith("transaction", StringComparison.Ordinal))
        {
            (_command, _arguments) = ("transaction", Grouped(Backup("a", Manual), Backup("b", Manual)));
            (_ids, Hooks) = (["a", "b"], 2);
        }
    }

    private QmpJobOptions Options =>
        new() { PollInterval = Machine.Brief, BeforeFinalize = Hooks > 0 ? HookAsync : null };

    public static string Copy(string disk, string more = "") =>
        $"'job-id':'{disk}','device':'{disk}','target':'{disk}-copy','sync':'full'{more}";

    public static string Backup(string disk, string more = "") =>
        Copy(disk, more).Replace("'full'", "'incremental','bitmap':'changes'", StringComparison.Ordinal);

    public static string Grouped(params string[] backups) =>
        "'properties':{'completion-mode':'grouped'},'actions':["
        + string.Join(',', backups.Select(backup => $"{{'type':'blockdev-backup','data':{{{backup}}}}}"))
        + "]";

    public override Fate Truth()
    {
        var errors = Machine.Events("BLOCK_JOB_COMPLETED").Select(end => (string?)end["error"]).ToList();
        var ends = errors.Count + Machine.Events("BLOCK_JOB_CANCELLED").Count;
        if (ends < _ids.Length)
        {
            return Machine.Events("JOB_STATUS_CHANGE") is [] ? Fate.NotStarted : Fate.UnderWay;
        }

        var hasEffect = _command == "blockdev-mirror" ? Machine.PluggedNode == "a-copy" : !_ids.Any(Machine.IsDirty);
        return hasEffect ? Fate.Succeeded
            : Machine.Events("BLOCK_JOB_COMPLETED").Any(end => end["error"] is not null) ? Fate.Failed
            : Fate.Cancelled;
    }

    public override Task RunAsync(QmpConnection qemu, IProgress<QmpProgress> progress, CancellationToken token) =>
        qemu.RunJobToEndAsync("a", Machine.Send(qemu, _command, _arguments), progress, Options, token);

    public override async Task<IReadOnlyList<QmpOperation>> StartAsync(QmpConnection qemu, CancellationToken token) =>
        await qemu.StartJobsAsync(_ids, Machine.Send(qemu, _command, _arguments), Options, token);

    public override async Task<IReadOnlyList<QmpOperation>> AttachAsync(QmpConnection qemu) =>
        await qemu.AttachJobsAsync(_ids, Options);
}

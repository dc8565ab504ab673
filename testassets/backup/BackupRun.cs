using Qapi.Client;

namespace Backup;

/// <summary>Finishes the backup that an earlier run has left, and then makes the next one.</summary>
internal sealed class BackupRun(QmpConnection qemu, Archive archive, string[] disks)
{
    private const string BitmapPrefix = "backup-since-";

    private readonly Targets _targets = new(qemu);

    public async Task<bool> RunAsync()
    {
        if (archive.Points is [.., var last] && Path.GetExtension(last.Folder) == Point.Partial)
        {
            await RecoverAsync(last);
        }

        await DismissAsync(disks);
        var nodes = await FindDisksAsync();
        var parent = ParentFor(nodes);
        var point = archive.Begin(isFull: parent is null);
        foreach (var node in nodes)
        {
            await _targets.OpenAsync(point, parent, node);
            await (parent is null ? RenewBitmapAsync(node) : Task.CompletedTask);
        }

        await File.WriteAllBytesAsync(point.StartMark, []);
        IReadOnlyList<QmpJob> jobs;
        try
        {
            jobs = await StartAsync(point);
        }
        catch (Exception e) when (e is QapiException or TimeoutException)
        {
            File.Delete(point.StartMark); // An exception means that no job was started.
            throw;
        }

        return await FinishAsync(point, jobs);
    }

    /// <summary>
    /// After a mirror or a snapshot, a drive writes to another node, and the old one no longer changes.
    /// </summary>
    private async Task<List<Node>> FindDisksAsync()
    {
        var inUse = (await qemu.QueryBlockAsync()).Select(drive => drive.Inserted?.NodeName).OfType<string>().ToList();
        var nodes = (await qemu.QueryNamedBlockNodesAsync())
            .Where(node => disks.Contains(node.NodeName) && (inUse is [] || inUse.Contains(node.NodeName)))
            .ToList();
        return disks.Except(nodes.Select(node => node.NodeName)).FirstOrDefault() is { } missing
            ? throw new IOException($"QEMU has no node '{missing}', or no drive uses it directly.")
            : nodes;
    }

    /// <summary>
    /// A bitmap has the name of its chain's full backup, so a new bitmap never passes for an old one.
    /// </summary>
    private string Bitmap => BitmapPrefix + archive.Points.Last(point => point.IsFull).Name;

    private static string JobOf(string disk) => "backup-" + disk;

    /// <summary>The backup that the bitmaps hold the changes since. Null if a full backup is needed.</summary>
    private Point? ParentFor(List<Node> nodes) =>
        archive.Points is [.., { IsComplete: true } last] points
        && last.Name == archive.Latest
        && points.Exists(point => point.IsFull)
        && nodes.All(node =>
            last.Disks.Contains(node.NodeName) && node.DirtyBitmaps?.Any(bitmap => bitmap.Name == Bitmap) == true
        )
            ? last
            : null;

    private async Task RenewBitmapAsync(Node node)
    {
        foreach (var name in (node.DirtyBitmaps ?? []).Select(bitmap => bitmap.Name))
        {
            if (name?.StartsWith(BitmapPrefix, StringComparison.Ordinal) == true)
            {
                await qemu.BlockDirtyBitmapRemoveAsync(node.NodeName, name);
            }
        }

        await qemu.BlockDirtyBitmapAddAsync(node.NodeName, Bitmap);
    }

    private async Task<IReadOnlyList<QmpJob>> StartAsync(Point point)
    {
        var steps = point.Disks.Select(disk => new Step
        {
            Type = StepType.BlockdevBackup,
            Data = new()
            {
                JobId = JobOf(disk),
                Device = disk,
                Target = Targets.NodeOf(disk),
                Sync = point.IsFull ? Sync.Full : Sync.Incremental,
                Bitmap = Bitmap,
                BitmapMode = BitmapMode.OnSuccess,
                AutoDismiss = false, // QEMU keeps the outcome until this program has stored it.
            },
        });
        return await qemu.StartJobsAsync(point.Disks.Select(JobOf), token =>
            qemu.TransactionAsync([.. steps], new() { CompletionMode = Completion.Grouped }, token)
        );
    }

    private async Task<bool> FinishAsync(Point point, IReadOnlyList<QmpJob> jobs)
    {
        var outcomes = await Task.WhenAll(jobs.Select(job => job.WaitAsync(Show(job))));
        if (outcomes.FirstOrDefault(outcome => outcome.Ending == QmpEnding.Unknown) is { } unknown)
        {
            unknown.EnsureSucceeded(); // Throws, and everything stays for the next run.
        }

        var failure = outcomes.FirstOrDefault(outcome => outcome.Ending != QmpEnding.Succeeded);
        var finished = point.Disks;
        await _targets.CloseAsync(finished);
        if (failure is null)
        {
            archive.Complete(point);
        }
        else
        {
            Discard(point); // The bitmaps still have every change.
        }

        await Task.WhenAll(jobs.Select(job => job.DismissAsync()));
        Console.WriteLine($"{point.Name}: {failure?.ToString() ?? "complete"}");
        return failure is null;
    }

    private async Task RecoverAsync(Point point)
    {
        if (!File.Exists(point.StartMark))
        {
            await _targets.CloseAsync(point.Disks);
            Discard(point);
            return;
        }

        try
        {
            await FinishAsync(point, await qemu.AttachJobsAsync(point.Disks.Select(JobOf)));
        }
        catch (QmpUnknownOutcomeException e) when (e.Outcome.Retry == QmpRetry.None)
        {
            // The bitmaps may have been cleared, so the images are kept and the next backup is a full one.
            await DismissAsync(point.Disks);
            await _targets.CloseAsync(point.Disks);
            point.Rename(".unknown");
            Console.WriteLine($"{point.Name}: {e.Message}");
        }
    }

    /// <summary>A run may have ended after it stored an outcome, and before it dismissed the jobs.</summary>
    private async Task DismissAsync(string[] finished)
    {
        foreach (var disk in finished)
        {
            await Targets.SettleAsync(qemu, JobOf(disk));
        }
    }

    private static void Discard(Point point)
    {
        File.Delete(point.StartMark);
        Directory.Delete(point.Folder, recursive: true);
    }

    private static Progress<QmpProgress> Show(QmpJob job) =>
        new(state => Console.Error.WriteLine($"{job.Id}: {state}"));
}

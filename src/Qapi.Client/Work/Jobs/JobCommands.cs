using System.Text.Json;

namespace Qapi.Client;

/// <summary>The commands for one job. QEMU before 3.0 has only block jobs, with other names for everything.</summary>
internal sealed class JobCommands(PatientCommands commands, string id)
{
    private bool _hasOnlyBlockJobs;

    /// <summary>Every job that the server lists, by its id.</summary>
    public async Task<Dictionary<string, QmpProgress>> ListAsync(CancellationToken cancellation)
    {
        if (
            !_hasOnlyBlockJobs
            && await commands.AskIfKnownAsync("query-jobs", cancellation).ConfigureAwait(false) is { } jobs
        )
        {
            return ById(jobs, "id", OfJob);
        }

        _hasOnlyBlockJobs = true;
        jobs = await commands.AskAsync("query-block-jobs", cancellation).ConfigureAwait(false);
        return ById(jobs, "device", OfBlockJob);
    }

    /// <summary>What the server knows of a block job beyond any job's state. Null for any other job.</summary>
    public async Task<JsonElement?> DetailsAsync(QmpProgress state, CancellationToken cancellation) =>
        _hasOnlyBlockJobs ? state.Details
        : await commands.AskIfKnownAsync("query-block-jobs", cancellation).ConfigureAwait(false) is { } jobs
            ? ById(jobs, "device", OfBlockJob).GetValueOrDefault(id)?.Details
        : null;

    /// <param name="verb">"complete", "finalize", "dismiss", "resume" or "cancel".</param>
    /// <param name="cancellation">Ends the wait.</param>
    public Task SendAsync(string verb, CancellationToken cancellation) =>
        commands.SendAsync(
            (_hasOnlyBlockJobs ? "block-job-" : "job-") + verb,
            (_hasOnlyBlockJobs, verb) switch
            {
                (true, "cancel") => new() { ["device"] = id, ["force"] = true },
                (true, "complete" or "resume") => new() { ["device"] = id },
                _ => new() { ["id"] = id },
            },
            cancellation
        );

    private static Dictionary<string, QmpProgress> ById(
        JsonElement jobs,
        string key,
        Func<JsonElement, QmpProgress> read
    ) => jobs.Items().DistinctBy(job => job.TextOf(key) ?? "").ToDictionary(job => job.TextOf(key) ?? "", read);

    private static QmpProgress OfJob(JsonElement job) =>
        new(job.TextOf("status") ?? "", job.IntegerOf("current-progress"), job.IntegerOf("total-progress"), job);

    private static QmpProgress OfBlockJob(JsonElement job)
    {
        var status =
            job.Member("paused")?.ValueKind == JsonValueKind.True ? "paused"
            : job.Member("ready")?.ValueKind == JsonValueKind.True ? "ready"
            : "running";
        return new(job.TextOf("status") ?? status, job.IntegerOf("offset"), job.IntegerOf("len"), job);
    }
}

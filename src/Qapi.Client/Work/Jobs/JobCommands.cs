using System.Text.Json;

namespace Qapi.Client;

/// <summary>The commands for one job. QEMU before 3.0 has only block jobs, with other names for everything.</summary>
internal sealed class JobCommands(QapiConnection connection, string id)
{
    private bool _hasOnlyBlockJobs;

    /// <summary>The job's state, or null if the server does not list it.</summary>
    public async Task<QmpProgress?> QueryAsync(CancellationToken cancellation)
    {
        if (
            !_hasOnlyBlockJobs
            && await connection.QueryIfKnownAsync("query-jobs", cancellation).ConfigureAwait(false) is { } jobs
        )
        {
            return jobs.Items().Where(job => job.TextOf("id") == id).Select(OfJob).FirstOrDefault();
        }

        _hasOnlyBlockJobs = true;
        jobs = await connection.ExecuteAsync("query-block-jobs", null, cancellation).ConfigureAwait(false);
        return jobs.Items().Where(job => job.TextOf("device") == id).Select(OfBlockJob).FirstOrDefault();
    }

    /// <param name="verb">"complete", "finalize", "dismiss" or "cancel".</param>
    /// <param name="cancellation">Ends the wait.</param>
    public Task SendAsync(string verb, CancellationToken cancellation) =>
        connection.ExecuteAsync(
            (_hasOnlyBlockJobs ? "block-job-" : "job-") + verb,
            (_hasOnlyBlockJobs, verb) switch
            {
                (true, "cancel") => new() { ["device"] = id, ["force"] = true },
                (true, "complete") => new() { ["device"] = id },
                _ => new() { ["id"] = id },
            },
            cancellation
        );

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

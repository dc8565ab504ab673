using System.Runtime.CompilerServices;

namespace Qapi.Client;

#pragma warning disable RS0026 // The overloads differ in an argument's type, so neither takes the other's calls.

/// <summary>Gives handles for jobs. These need no schema, and fit any release's.</summary>
public static class QmpJobs
{
    private const string NoRecord =
        "the server has no record of it. It was never started, or was dismissed, or the server is new";

    /// <summary>
    /// Starts a job. From then on the handle runs the hooks, and completes and finalizes the job when it waits for
    /// that. If this throws, no job was started; if that is in doubt, the handle is returned and its wait tells.
    /// </summary>
    /// <param name="connection">The monitor.</param>
    /// <param name="jobId">The id that <paramref name="start"/> gives the job, or else its device's name.</param>
    /// <param name="start">Sends the command that starts the job, on this connection.</param>
    /// <param name="options">Intervals, and the caller's own steps.</param>
    /// <param name="cancellationToken">Ends the attempt. A job that has started all the same is returned.</param>
    /// <exception cref="QapiOperationException">The id is in use, or a hook would be skipped.</exception>
    public static async Task<QmpJob> StartJobAsync(
        this QmpConnection connection,
        string jobId,
        Func<CancellationToken, Task> start,
        QmpJobOptions? options = null,
        CancellationToken cancellationToken = default
    ) => (await connection.StartJobsAsync([jobId], start, options, cancellationToken).ConfigureAwait(false))[0];

    /// <summary>
    /// Starts several jobs, as a 'transaction' does. The hooks run once for each job, and all have ended before any
    /// job is finalized. Otherwise it is like <see cref="StartJobAsync"/>.
    /// </summary>
    /// <returns>The jobs, in the order of their ids.</returns>
    [OverloadResolutionPriority(1)] // So that the argument 'null' is not ambiguous.
    public static Task<IReadOnlyList<QmpJob>> StartJobsAsync(
        this QmpConnection connection,
        IEnumerable<string> jobIds,
        Func<CancellationToken, Task> start,
        QmpJobOptions? options = null,
        CancellationToken cancellationToken = default
    ) => connection.StartJobsAsync(jobIds, start, _ => options ?? new(), cancellationToken);

    /// <summary>Starts several jobs, each with the options and hooks that a function gives for its id.</summary>
    /// <returns>The jobs, in the order of their ids.</returns>
    public static async Task<IReadOnlyList<QmpJob>> StartJobsAsync(
        this QmpConnection connection,
        IEnumerable<string> jobIds,
        Func<CancellationToken, Task> start,
        Func<string, QmpJobOptions> optionsOf,
        CancellationToken cancellationToken = default
    )
    {
        var jobs = await LaunchAsync(connection, jobIds, start, optionsOf, default, cancellationToken)
            .ConfigureAwait(false);
        jobs.ForEach(job => job.Follower.Follow());
        return jobs;
    }

    /// <summary>
    /// Takes hold of a job that is under way or concluded, as after a restart of this program. The handle takes no step
    /// before its first wait, so you can look at the job or cancel it first.
    /// </summary>
    /// <exception cref="QmpUnknownOutcomeException">The server has no record of the job.</exception>
    /// <exception cref="QapiOperationException">A hook would be skipped.</exception>
    public static async Task<QmpJob> AttachJobAsync(
        this QmpConnection connection,
        string jobId,
        QmpJobOptions? options = null,
        CancellationToken cancellationToken = default
    ) => (await connection.AttachJobsAsync([jobId], options, cancellationToken).ConfigureAwait(false))[0];

    /// <summary>Like <see cref="AttachJobAsync"/>, but gives null if the server has no record of the job.</summary>
    public static async Task<QmpJob?> TryAttachJobAsync(
        this QmpConnection connection,
        string jobId,
        QmpJobOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        try
        {
            return await connection.AttachJobAsync(jobId, options, cancellationToken).ConfigureAwait(false);
        }
        catch (QmpUnknownOutcomeException)
        {
            return null;
        }
    }

    /// <summary>
    /// Like <see cref="AttachJobAsync"/>, for the jobs of a transaction. The hooks run once for each job, and all have
    /// ended before any job is finalized.
    /// </summary>
    /// <returns>The jobs, in the order of their ids.</returns>
    [OverloadResolutionPriority(1)]
    public static Task<IReadOnlyList<QmpJob>> AttachJobsAsync(
        this QmpConnection connection,
        IEnumerable<string> jobIds,
        QmpJobOptions? options = null,
        CancellationToken cancellationToken = default
    ) => connection.AttachJobsAsync(jobIds, _ => options ?? new(), cancellationToken);

    /// <summary>Attaches to several jobs, each with the options and hooks that a function gives for its id.</summary>
    /// <returns>The jobs, in the order of their ids.</returns>
    public static async Task<IReadOnlyList<QmpJob>> AttachJobsAsync(
        this QmpConnection connection,
        IEnumerable<string> jobIds,
        Func<string, QmpJobOptions> optionsOf,
        CancellationToken cancellationToken = default
    )
    {
        var works = Group(connection, jobIds, optionsOf, null, default);
        return await HoldAsync(works, AttachAllAsync).ConfigureAwait(false);

        async Task AttachAllAsync()
        {
            works.ForEach(connection.Listeners.Add);
            foreach (var work in works)
            {
                if (!await work.AttachAsync(cancellationToken).ConfigureAwait(false))
                {
                    throw new QmpUnknownOutcomeException(work.Outcome(QmpEnding.Unknown, NoRecord));
                }
            }
        }
    }

    /// <summary>Starts jobs, which are followed from their first wait on.</summary>
    internal static Task<List<QmpJob>> LaunchAsync(
        QmpConnection connection,
        IEnumerable<string> jobIds,
        Func<CancellationToken, Task> start,
        Func<string, QmpJobOptions> optionsOf,
        CancellationToken abandon,
        CancellationToken cancellation
    )
    {
        ArgumentNullException.ThrowIfNull(start);
        var launch = new Launch();
        var works = Group(connection, jobIds, optionsOf, launch, abandon);
        return HoldAsync(works, StartAllAsync);

        async Task StartAllAsync()
        {
            // Every event of an earlier job with one of the ids precedes a reply that no longer lists it.
            var jobs = await works[0].ListAsync(cancellation).ConfigureAwait(false);
            if (works.Find(work => jobs.ContainsKey(work.Id)) is { } taken)
            {
                throw taken.Refusal($"another job has this id, and is {jobs[taken.Id].Status}");
            }

            works.ForEach(connection.Listeners.Add);
            await launch.RunAsync(start, works, cancellation).ConfigureAwait(false);
        }
    }

    private static List<JobWork> Group(
        QmpConnection connection,
        IEnumerable<string> jobIds,
        Func<string, QmpJobOptions> optionsOf,
        Launch? launch,
        CancellationToken abandon
    )
    {
        ArgumentNullException.ThrowIfNull(connection);
        ArgumentNullException.ThrowIfNull(jobIds);
        ArgumentNullException.ThrowIfNull(optionsOf);
        List<string> ids = [.. jobIds];
        if (ids is [] || ids.Any(string.IsNullOrEmpty) || ids.Distinct().Count() < ids.Count)
        {
            throw new ArgumentException("Each job needs an id of its own, and there must be a job.", nameof(jobIds));
        }

        var works = ids.ConvertAll(id => new JobWork(connection, id, optionsOf(id), launch, abandon));
        works.ForEach(work => work.Group = works);
        return works;
    }

    private static async Task<List<QmpJob>> HoldAsync(List<JobWork> works, Func<Task> begin)
    {
        try
        {
            await begin().ConfigureAwait(false);
            return works.ConvertAll(work => new QmpJob(work));
        }
        catch
        {
            works.ForEach(work => work.Dispose());
            throw;
        }
    }
}

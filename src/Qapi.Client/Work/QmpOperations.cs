namespace Qapi.Client;

/// <summary>Work that goes on after its command's reply. These need no schema, and fit any release's.</summary>
public static class QmpOperations
{
    /// <summary>
    /// Starts a job, completes and finalizes it when it waits for that, and dismisses it. A hook that throws cancels
    /// the job. An exception need not mean failure: <see cref="QmpOutcome.Of"/> tells what has become of the job.
    /// </summary>
    /// <param name="connection">The monitor.</param>
    /// <param name="jobId">The id that <paramref name="start"/> gives the job, or else its device's name.</param>
    /// <param name="start">Sends the command that starts the job.</param>
    /// <param name="progress">Hears of each state that is seen, and of the end if the job succeeds.</param>
    /// <param name="options">Intervals, and the caller's own steps.</param>
    /// <param name="cancellationToken">Cancels the job. One that succeeds all the same is returned.</param>
    /// <returns>The job's last state.</returns>
    /// <exception cref="QapiOperationException">
    /// The job has failed, or its id is in use, or a hook would be skipped.
    /// </exception>
    public static Task<QmpProgress> RunJobToEndAsync(
        this QmpConnection connection,
        string jobId,
        Func<CancellationToken, Task> start,
        IProgress<QmpProgress>? progress = null,
        QmpJobOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentException.ThrowIfNullOrEmpty(jobId);
        ArgumentNullException.ThrowIfNull(start);
        return RunAsync(cancellationToken);

        async Task<QmpProgress> RunAsync(CancellationToken token)
        {
            var jobs = await QmpJobs
                .LaunchAsync(connection, [jobId], start, _ => options ?? new(), token, token)
                .ConfigureAwait(false);
            return await RunToEnd
                .RunAsync(jobs[0], progress, () => DismissAsync(connection, jobs[0]), token)
                .ConfigureAwait(false);
        }
    }

    /// <summary>
    /// Starts a migration, and waits until it has completed. A hook that throws cancels the migration. An exception
    /// need not mean failure: <see cref="QmpOutcome.Of"/> tells what has become of the migration.
    /// </summary>
    /// <param name="connection">The source's monitor.</param>
    /// <param name="start">Sends "migrate".</param>
    /// <param name="progress">Hears of each state that is seen, and of the end if the migration succeeds.</param>
    /// <param name="options">Intervals, and the caller's own step.</param>
    /// <param name="cancellationToken">
    /// Cancels the migration, or in postcopy only the wait. One that completes all the same is returned.
    /// </param>
    /// <returns>The migration's last state.</returns>
    /// <exception cref="QapiOperationException">The migration has failed, or the hook would be skipped.</exception>
    public static Task<QmpProgress> RunMigrationToEndAsync(
        this QmpConnection connection,
        Func<CancellationToken, Task> start,
        IProgress<QmpProgress>? progress = null,
        QmpMigrationOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(start);
        return RunAsync(cancellationToken);

        async Task<QmpProgress> RunAsync(CancellationToken token)
        {
            var migration = await QmpMigrations
                .HoldAsync(connection, options, work => work.StartAsync(start, mayBeIdle: true, token), token)
                .ConfigureAwait(false);
            return await RunToEnd.RunAsync(migration, progress, () => Task.CompletedTask, token).ConfigureAwait(false);
        }
    }

    /// <summary>
    /// Asks for a device's removal, and waits until the guest has let it go. After a timeout it may be called again,
    /// and then goes on waiting, or returns if the device has gone in the meantime.
    /// </summary>
    /// <param name="connection">The monitor.</param>
    /// <param name="device">The device's id, or its full QOM path.</param>
    /// <param name="start">Sends the request. By default that is "device_del".</param>
    /// <param name="timeout">For the whole call, as a guest may ignore the request. By default two minutes.</param>
    /// <param name="cancellationToken">Ends the wait. The request cannot be taken back.</param>
    /// <exception cref="QapiOperationException">The guest has refused.</exception>
    public static Task RemoveDeviceAndWaitAsync(
        this QmpConnection connection,
        string device,
        Func<CancellationToken, Task>? start = null,
        TimeSpan? timeout = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentException.ThrowIfNullOrEmpty(device);
        start ??= token => connection.ExecuteAsync("device_del", new() { ["id"] = device }, token);
        return Deadline.RunAsync(
            DeviceRemoval.SubjectOf(device),
            Waits.Limit(timeout ?? TimeSpan.FromMinutes(2)),
            token => new DeviceRemoval(connection, device).RunAsync(start, token),
            cancellationToken
        );
    }

    /// <summary>The outcome stands whatever becomes of this.</summary>
    private static async Task DismissAsync(QmpConnection connection, QmpJob job)
    {
        using var limited = new CancellationTokenSource(connection.Options.CommandTimeout);
        await job.DismissAsync(limited.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}

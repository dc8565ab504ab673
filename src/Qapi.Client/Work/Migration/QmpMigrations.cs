namespace Qapi.Client;

/// <summary>A migration, held at its source. <see cref="QmpMigrations"/> starts one, or attaches to one.</summary>
public sealed class QmpMigration : QmpOperation
{
    internal QmpMigration(MigrationWork work)
        : base(work) { }
}

/// <summary>Gives handles for migrations. These need no schema, and fit any release's.</summary>
public static class QmpMigrations
{
    private const string NoRecord = "the server shows no guest that has left or is leaving";

    /// <summary>
    /// Starts a migration. From then on the handle runs the hook, and continues the migration when it waits for that.
    /// If this throws, none was started; if that is in doubt, the handle is returned and its wait tells.
    /// </summary>
    /// <param name="connection">The source's monitor.</param>
    /// <param name="start">Sends "migrate", on this connection.</param>
    /// <param name="options">The destination, intervals, and the caller's own step.</param>
    /// <param name="cancellationToken">Ends the attempt. A migration that has started all the same is returned.</param>
    /// <exception cref="QapiOperationException">
    /// The hook would be skipped, or the destination is not waiting for a guest.
    /// </exception>
    public static async Task<QmpMigration> StartMigrationAsync(
        this QmpConnection connection,
        Func<CancellationToken, Task> start,
        QmpMigrationOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(start);
        var migration = await HoldAsync(
                connection,
                options,
                work => work.StartAsync(start, mayBeIdle: false, cancellationToken),
                CancellationToken.None
            )
            .ConfigureAwait(false);
        _ = migration.Follower.Follow();
        return migration;
    }

    /// <summary>
    /// Takes hold of the source's latest migration, under way or over, as after a restart of this program. The handle
    /// takes no step before its first wait, so you can look at the migration or cancel it first.
    /// </summary>
    /// <exception cref="QmpUnknownOutcomeException">
    /// There is none, or the guest is in use on the source again.
    /// </exception>
    /// <exception cref="QapiOperationException">The hook would be skipped.</exception>
    public static Task<QmpMigration> AttachMigrationAsync(
        this QmpConnection connection,
        QmpMigrationOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        return HoldAsync(connection, options, AttachAsync, CancellationToken.None);

        async Task AttachAsync(MigrationWork work)
        {
            if (!await work.AttachAsync(cancellationToken).ConfigureAwait(false))
            {
                throw new QmpUnknownOutcomeException(work.Outcome(QmpEnding.Unknown, NoRecord));
            }
        }
    }

    internal static async Task<QmpMigration> HoldAsync(
        QmpConnection connection,
        QmpMigrationOptions? options,
        Func<MigrationWork, Task> begin,
        CancellationToken abandon
    )
    {
        ArgumentNullException.ThrowIfNull(connection);
        var work = new MigrationWork(connection, options ?? new(), abandon);
        try
        {
            await begin(work).ConfigureAwait(false);
            return new(work);
        }
        catch
        {
            work.Dispose();
            throw;
        }
    }
}

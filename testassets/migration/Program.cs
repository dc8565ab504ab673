using System.Net.Sockets;
using Migration;
using Qapi.Client;

if (args is not [var from, var to, var uri])
{
    Console.Error.WriteLine("Usage: Migration SOURCE-SOCKET DESTINATION-SOCKET URI|--attach");
    return 2;
}

try
{
    await using var source = await QmpConnection.ConnectAsync(new UnixDomainSocketEndPoint(from));
    await using var destination = await QmpConnection.ConnectAsync(new UnixDomainSocketEndPoint(to));
    using var migration =
        uri == "--attach"
            ? await source.AttachMigrationAsync(new() { Destination = destination })
            : await StartAsync(source, destination);

    Console.CancelKeyPress += (_, key) =>
    {
        key.Cancel = true;
        _ = migration.CancelAsync(); // The wait below tells whether it came in time.
    };
    var outcome = await migration.WaitAsync(new Progress<QmpProgress>(state => Console.Error.WriteLine(state)));
    Console.WriteLine(outcome);
    switch (outcome.Ending)
    {
        case QmpEnding.Succeeded:
            await source.QuitAsync();
            return 0;
        case QmpEnding.Failed or QmpEnding.Cancelled:
            Console.WriteLine(
                $"The guest is still on the source, which is {(await source.QueryStatusAsync()).Status}."
            );
            return 1;
        default:
            var next =
                outcome.Retry == QmpRetry.None ? "Find out where the guest runs" : "Run this again with --attach";
            Console.WriteLine($"Both sides are left as they are. {next}.");
            return 3;
    }
}
catch (Exception e) when (e is QapiException or TimeoutException)
{
    Console.Error.WriteLine(e.Message);
    return 3;
}

async Task<QmpMigration> StartAsync(QmpConnection source, QmpConnection destination)
{
    // With these, a destination that cannot load the guest says so before it exits, and the source resumes the guest.
    Switch[] capabilities =
    [
        new() { Capability = Capability.Events, State = true },
        new() { Capability = Capability.ReturnPath, State = true },
    ];
    await source.MigrateSetCapabilitiesAsync(capabilities);

    // An earlier run may have ended right after it made the destination listen.
    if ((await destination.QueryMigrateAsync()).SocketAddress is null)
    {
        await destination.MigrateSetCapabilitiesAsync(capabilities);
        await destination.MigrateIncomingAsync(uri);
    }

    return await source.StartMigrationAsync(
        token => source.MigrateAsync(uri, token),
        new() { Destination = destination }
    );
}

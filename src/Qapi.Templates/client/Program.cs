using System.Net;
using System.Net.Sockets;
using Qapi.Client;
using Qmp; // Generated from qapi/qapi-schema.json

try
{
    await using var qemu = await ConnectAsync(args.FirstOrDefault());

    StatusInfo status = await qemu.QueryStatusAsync();
    Console.WriteLine($"The machine is {status.Status.WireName}.");

    if (status.Running)
    {
        using var stops = qemu.Subscribe<StopEvent>();
        await qemu.StopAsync();
        StopEvent stop = await stops.NextAsync();
        Console.WriteLine($"It sent {stop.EventName}, and is {(await qemu.QueryStatusAsync()).Status.WireName}.");

        await qemu.ContAsync();
        Console.WriteLine($"It is {(await qemu.QueryStatusAsync()).Status.WireName} again.");
    }

    return 0;
}
catch (Exception e) when (e is QapiConnectionException or QapiCommandException or TimeoutException or ArgumentException)
{
    Console.Error.WriteLine(e.Message);
    return 1;
}

// The address is HOST:PORT, or the path of a Unix socket.
static Task<QmpConnection> ConnectAsync(string? address)
{
    if (string.IsNullOrEmpty(address))
    {
        Console.WriteLine(
            """
            This run talks to a stand-in. For a real QEMU:
                qemu-system-x86_64 -machine none -display none -qmp tcp:localhost:4444,server=on,wait=off
                dotnet run -- localhost:4444

            """
        );
        return StandIn.ConnectAsync();
    }

    var colon = address.LastIndexOf(':');
    return QmpConnection.ConnectAsync(
        colon > 0 && ushort.TryParse(address[(colon + 1)..], out var port)
            ? new DnsEndPoint(address[..colon].Trim('[', ']'), port)
            : new UnixDomainSocketEndPoint(address)
    );
}

using System.Net.Sockets;
using Qapi.Client;
using Sample;

if (args is not [var path])
{
    Console.Error.WriteLine("Usage: Sample SOCKET");
    return 2;
}

await using var qemu = await QmpConnection.ConnectAsync(new UnixDomainSocketEndPoint(path));
StatusInfo status = await qemu.QueryStatusAsync();
Console.WriteLine(status.Running);

using var stops = qemu.Subscribe<StopEvent>();
await qemu.StopAsync();
Console.WriteLine(await stops.NextAsync());

await qemu.BlockdevAddAsync(
    new Disk.Raw
    {
        NodeName = "disk",
        File = new Disk.NullCo { Size = 1 << 20 },
    }
);
Console.WriteLine((await qemu.QueryNamedBlockNodesAsync()).Count);

await qemu.QuitAsync();
return 0;

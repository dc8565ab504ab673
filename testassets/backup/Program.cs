using System.Net.Sockets;
using Backup;
using Qapi.Client;

if (args is not [var socket, var folder, _, ..])
{
    Console.Error.WriteLine("Usage: Backup SOCKET FOLDER NODE...");
    return 2;
}

try
{
    await using var qemu = await QmpConnection.ConnectAsync(new UnixDomainSocketEndPoint(socket));
    var run = new BackupRun(qemu, new Archive(folder), args[2..]);
    return await run.RunAsync() ? 0 : 1;
}
catch (Exception e) when (e is QapiException or TimeoutException or IOException or UnauthorizedAccessException)
{
    // Nothing is tidied here. The next run finds out how far this one came, as it would after a crash.
    Console.Error.WriteLine(e.Message);
    return 3;
}

using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace Qapi.Client;

/// <summary>Keeps descriptors open until they are sent, so that their numbers cannot go to other files.</summary>
internal sealed class HeldFiles : IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(5);

    private readonly List<SafeHandle> _held = [];

    public void Hold(SafeHandle file)
    {
        var isHeld = false;
        file.DangerousAddRef(ref isHeld);
        _held.Add(file);
    }

    /// <summary>Sends them with a message's first byte.</summary>
    public async Task SendAsync(Socket socket, byte first, CancellationToken cancellation)
    {
        while (!Posix.TrySend(socket, first, [.. _held.Select(file => (int)file.DangerousGetHandle())]))
        {
            await Task.Delay(Pause, cancellation).ConfigureAwait(false);
        }
    }

    public void Dispose() => _held.ForEach(file => file.DangerousRelease());
}

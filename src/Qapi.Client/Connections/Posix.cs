using System.IO.Pipes;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Qapi.Client;

/// <summary>What .NET lacks on Linux: passing descriptors, and opening a FIFO without blocking.</summary>
internal static unsafe partial class Posix
{
    private const int Interrupted = 4;
    private const int NoReader = 6;
    private const int TryAgain = 11;

    /// <summary>Null if it is to be written and nobody reads it.</summary>
    public static Stream? OpenFifo(string path, PipeDirection direction)
    {
        const int WriteOnly = 1;
        const int NonBlockingAndCloseOnExec = 0x800 | 0x80000;
        var descriptor = Open(path, NonBlockingAndCloseOnExec | (direction == PipeDirection.Out ? WriteOnly : 0));
        if (descriptor < 0)
        {
            return Marshal.GetLastPInvokeError() == NoReader ? null : throw LastError();
        }

        var handle = new SafePipeHandle(descriptor, ownsHandle: true);
        try
        {
            return new AnonymousPipeClientStream(direction, handle);
        }
        catch
        {
            handle.Dispose();
            throw;
        }
    }

    /// <summary>Sends one byte with descriptors attached. False if the socket has no room for it yet.</summary>
    public static bool TrySend(Socket socket, byte first, int[] descriptors)
    {
        const int DoNotWaitOrSignal = 0x40 | 0x4000;
        const int SocketLevel = 1;
        const int Rights = 1;

        // A cmsghdr: its length, level and type, and then the descriptors, padded to a whole word.
        var length = sizeof(nuint) + ((2 + descriptors.Length) * sizeof(int));
        var words = (length + sizeof(nuint) - 1) / sizeof(nuint);
        var control = stackalloc nuint[words];
        control[0] = (nuint)length;
        ReadOnlySpan<int> content = [SocketLevel, Rights, .. descriptors];
        content.CopyTo(new Span<int>(control + 1, content.Length));

        var vector = stackalloc nuint[] { (nuint)(&first), 1 };

        // A msghdr, each of whose fields takes a word: no address, one vector, the control data, no flags.
        var message = stackalloc nuint[] { 0, 0, (nuint)vector, 1, (nuint)control, (nuint)(words * sizeof(nuint)), 0 };
        return SendMessage(socket.SafeHandle, message, DoNotWaitOrSignal) > 0
            || (Marshal.GetLastPInvokeError() is TryAgain or Interrupted ? false : throw LastError());
    }

    private static IOException LastError() => new(Marshal.GetLastPInvokeErrorMessage());

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "sendmsg", SetLastError = true)]
    private static partial nint SendMessage(SafeHandle socket, nuint* message, int flags);
}

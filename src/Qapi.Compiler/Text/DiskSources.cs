namespace Qapi.Compiler.Text;

/// <summary>Reads schema files from the file system.</summary>
internal sealed class DiskSources : ISourceProvider
{
    private static readonly TimeSpan SpecialFileTimeout = TimeSpan.FromSeconds(3);

    /// <summary>Opens a file to read, without getting in the way of an editor or another build.</summary>
    public static FileStream Open(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 1);

    public string Identify(string path) => RealPath.Of(path) ?? RealPath.Of(Paths.Normalize(path)) ?? path;

    public bool Exists(string path) => File.Exists(path);

    public byte[] Read(string path)
    {
        try
        {
            if (Directory.Exists(path))
            {
                throw new IOException("it is a directory");
            }

            // Pipes and devices report no length, and opening one can block for ever.
            return new FileInfo(path).Length > 0 ? ReadBounded(path) : ReadWithTimeout(path);
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new IOException("there is no such file", e);
        }
        catch (UnauthorizedAccessException e)
        {
            throw new IOException("permission to read it is denied", e);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException or PathTooLongException)
        {
            throw new IOException("that is not a valid path", e);
        }
    }

    private static byte[] ReadWithTimeout(string path)
    {
        var read = Task.Factory.StartNew(
            () => ReadBounded(path),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        return Task.WaitAny([read], SpecialFileTimeout) == 0
            ? read.GetAwaiter().GetResult()
            : throw new IOException("it is a pipe or a device that gives no data");
    }

    private static byte[] ReadBounded(string path)
    {
        using var file = Open(path);
        var expected = file.CanSeek ? file.Length : 0;
        var bytes = new byte[WithinLimit(expected)];
        var length = 0;
        while (true)
        {
            if (length < bytes.Length)
            {
                var count = file.Read(bytes, length, bytes.Length - length);
                if (count == 0)
                {
                    Array.Resize(ref bytes, length);
                    return bytes;
                }

                length += count;
            }
            else if (file.ReadByte() is >= 0 and var next)
            {
                Array.Resize(ref bytes, Math.Min(WithinLimit(length + 1) * 2, Limits.FileBytes));
                bytes[length++] = (byte)next;
            }
            else
            {
                return bytes;
            }
        }
    }

    private static int WithinLimit(long length) =>
        length <= Limits.FileBytes
            ? (int)length
            : throw new IOException($"it is larger than the limit of {Limits.FileBytes >> 20} MiB");
}

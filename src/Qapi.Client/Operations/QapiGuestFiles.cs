namespace Qapi.Client;

/// <summary>
/// Copies files from and to a guest, a chunk at a time. However a copy ends, the agent is told to close its handle, the
/// caller's stream stays open, and what was copied before a failure stays where it is.
/// </summary>
public static class QapiGuestFiles
{
    /// <summary>Writes a guest's file to a stream. Gives the number of bytes, as the progress does so far.</summary>
    /// <exception cref="QapiOperationException">The file is too long, or the guest's answer cannot be used.</exception>
    public static Task<long> CopyFileFromGuestAsync(
        this GuestAgentConnection connection,
        string path,
        Stream destination,
        IProgress<long>? progress = null,
        QapiCopyOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        if (destination is not { CanWrite: true })
        {
            throw new ArgumentException("The stream cannot be written.", nameof(destination));
        }

        options ??= new();
        return CopyAsync(
            path,
            token => GuestFile.UseAsync(connection, path, "rb", ReadAsync, token),
            options,
            cancellationToken
        );

        async Task<long> ReadAsync(GuestFile file, CancellationToken token)
        {
            var length = 0L;
            for (var isLast = false; !isLast;)
            {
                (var bytes, isLast) = await file.ReadAsync(options.ChunkSize, token).ConfigureAwait(false);
                if (bytes.Length > options.MaxLength - length)
                {
                    throw file.Failure($"it has more than {options.MaxLength} bytes; raise MaxLength to take it");
                }

                await destination.WriteAsync(bytes, token).ConfigureAwait(false);
                length += bytes.Length;
                progress?.Report(length);
            }

            return length;
        }
    }

    /// <summary>
    /// Creates or replaces a guest's file with the rest of a stream. Gives the number of bytes, as the progress does
    /// so far. Every user of a Unix guest may read and write a new file (mode 0666), unless
    /// <see cref="QapiCopyOptions.Mode"/> is set.
    /// </summary>
    /// <exception cref="QapiOperationException">
    /// The file cannot get its mode, or the guest's answer cannot be used.
    /// </exception>
    public static Task<long> CopyFileToGuestAsync(
        this GuestAgentConnection connection,
        string path,
        Stream source,
        IProgress<long>? progress = null,
        QapiCopyOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        if (source is not { CanRead: true })
        {
            throw new ArgumentException("The stream cannot be read.", nameof(source));
        }

        options ??= new();
        return CopyAsync(path, ReplaceAsync, options, cancellationToken);

        async Task<long> ReplaceAsync(CancellationToken token)
        {
            var mode = options.Mode is { } wanted ? new GuestFileMode(connection, path, wanted) : null;
            await (mode?.RestrictAsync(token) ?? Task.CompletedTask).ConfigureAwait(false);
            var length = await GuestFile.UseAsync(connection, path, "wb", WriteAsync, token).ConfigureAwait(false);
            await (mode?.ApplyAsync(token) ?? Task.CompletedTask).ConfigureAwait(false);
            return length;
        }

        async Task<long> WriteAsync(GuestFile file, CancellationToken token)
        {
            var (buffer, length) = (new byte[options.ChunkSize], 0L);
            while (await source.ReadAsync(buffer, token).ConfigureAwait(false) is > 0 and var count)
            {
                await file.WriteAsync(buffer.AsMemory(0, count), token).ConfigureAwait(false);
                length += count;
                progress?.Report(length);
            }

            return length;
        }
    }

    private static Task<long> CopyAsync(
        string path,
        Func<CancellationToken, Task<long>> copy,
        QapiCopyOptions options,
        CancellationToken cancellation
    )
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return Deadline.RunAsync($"The end of '{path}'", options.Timeout, copy, cancellation);
    }
}

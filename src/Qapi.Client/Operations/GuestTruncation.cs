namespace Qapi.Client;

/// <summary>
/// Tells whether an agent has cut a program's output. Older agents flag cut output with false, and whole output not at
/// all. Newer ones flag whole output with false, so at exactly the limit the two can be told apart only by version.
/// </summary>
internal static class GuestTruncation
{
    private const int Limit = 16 << 20;

    private static readonly TimeSpan VersionWait = TimeSpan.FromSeconds(10);

    public static async Task<bool> IsCutAsync(
        GuestAgentConnection connection,
        GuestReply status,
        QapiProgramResult result,
        CancellationToken cancellation
    )
    {
        if (status.IsSet("out-truncated") || status.IsSet("err-truncated"))
        {
            return true;
        }

        var isInDoubt =
            (status.Has("out-truncated") && result.Output.Length == Limit)
            || (status.Has("err-truncated") && result.Error.Length == Limit);
        return isInDoubt && !await FlagsRightlyAsync(connection, cancellation).ConfigureAwait(false);
    }

    private static async Task<bool> FlagsRightlyAsync(GuestAgentConnection connection, CancellationToken cancellation)
    {
        try
        {
            var info = await connection
                .WithTimeout(VersionWait)
                .ExecuteAsync("guest-info", null, cancellation)
                .ConfigureAwait(false);

            // Builds for Windows count from 100, which says nothing of their QEMU.
            return Version.TryParse(info.TextOf("version"), out var version)
                && (
                    version is { Major: 7, Minor: 2, Build: >= 20 }
                    || (version >= new Version(10, 1, 1) && version.Major < 100)
                );
        }
        catch (Exception e) when (e is QapiException or TimeoutException)
        {
            // The agent has forgotten the output by now, so this failure must not lose it.
            return false;
        }
    }
}

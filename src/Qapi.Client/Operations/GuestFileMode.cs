namespace Qapi.Client;

/// <summary>
/// Gives a guest's file its permissions. The agent has no command for that, and creates files that all may write, but
/// leaves those of an existing file alone. So the guest's shell creates the file first.
/// </summary>
internal sealed class GuestFileMode(GuestAgentConnection connection, string path, UnixFileMode mode)
{
    private const string Letters = "rwxrwxrwx";
    private const UnixFileMode GroupAndOthers = (UnixFileMode)0b000_111_111;

    private const string Create = """[ -e "$1" ] || (umask 077 && : >> "$1") || exit""";

    // Some file systems accept 'chmod' and ignore it, so the result is read back.
    private const string Change = """
        [ -f "$1" ] || { echo "it is not a regular file" >&2; exit 1; }
        chmod "$2" "$1" && exec ls -dlL "$1"
        """;

    /// <summary>Creates the file for its owner alone, or takes from others what the mode does not give them.</summary>
    public async Task RestrictAsync(CancellationToken cancellation)
    {
        var denied = ~mode & GroupAndOthers;
        var change = $"g-{LettersOf((int)denied >> 3)},o-{LettersOf((int)denied)}";
        var actual = await RunAsync(Create + "\n" + Change, change, cancellation).ConfigureAwait(false);
        if ((actual & denied) != 0)
        {
            throw NotKept(actual);
        }
    }

    /// <summary>This follows the writing, which needs the owner's permission and may clear the set-id bits.</summary>
    public async Task ApplyAsync(CancellationToken cancellation)
    {
        var actual = await RunAsync(Change, Octal(mode), cancellation).ConfigureAwait(false);
        if (actual != mode)
        {
            throw NotKept(actual);
        }
    }

    private static string Octal(UnixFileMode bits) => Convert.ToString((int)bits, 8).PadLeft(4, '0');

    private static string LettersOf(int bits) => string.Concat("rwx".Where((_, place) => (bits & (4 >> place)) != 0));

    /// <summary>Reads the start of a line of 'ls -l', such as "-rwsr-x---".</summary>
    private static UnixFileMode? Parse(string line)
    {
        if (line.Length <= Letters.Length || line[0] != '-')
        {
            return null;
        }

        var bits = 0;
        for (var place = 0; place < Letters.Length; place++)
        {
            var letter = line[place + 1];
            var isSpecial = Letters[place] == 'x' && letter is 's' or 'S' or 't' or 'T';
            if (!isSpecial && letter != '-' && letter != Letters[place])
            {
                return null;
            }

            bits |= char.IsAsciiLetterLower(letter) ? (int)UnixFileMode.UserRead >> place : 0;
            bits |= isSpecial ? (int)UnixFileMode.SetUser >> (place / 3) : 0;
        }

        return (UnixFileMode)bits;
    }

    private async Task<UnixFileMode> RunAsync(string script, string change, CancellationToken cancellation)
    {
        QapiProgramResult result;
        try
        {
            // A name that starts with a hyphen would be an option.
            string[] arguments = ["-c", script, "sh", path.StartsWith('-') ? "./" + path : path, change];
            var untimed = new QapiProgramOptions { Timeout = Timeout.InfiniteTimeSpan };
            result = await connection
                .RunProgramToEndAsync("/bin/sh", arguments, untimed, cancellation)
                .ConfigureAwait(false);
        }
        catch (QapiCommandException e)
        {
            throw Failure($"that needs '{e.Command}' and /bin/sh in the guest, and the agent says: {e.Description}");
        }

        return result.ExitCode != 0
            ? throw Failure(result.ErrorText.Trim() is { Length: > 0 } reason ? reason : "the guest's shell has failed")
            : Parse(result.OutputText) ?? throw Failure("the guest's 'ls' does not show its permissions");
    }

    private QapiOperationException NotKept(UnixFileMode actual) =>
        Failure($"its file system keeps the mode {Octal(actual)}");

    private QapiOperationException Failure(string reason) =>
        new($"Copying '{path}'", $"it cannot get the mode {Octal(mode)}: {reason}");
}

namespace Qapi.Client;

/// <summary>Runs programs in a guest. The agent cannot end one, so it outlives a timeout or a cancellation.</summary>
public static class QapiGuestPrograms
{
    /// <summary>Runs a program without a shell, and gives its output. A failing exit code is no exception.</summary>
    /// <exception cref="QapiOperationException">The guest's answer cannot be used.</exception>
    public static Task<QapiProgramResult> RunProgramToEndAsync(
        this GuestAgentConnection connection,
        string path,
        IEnumerable<string>? arguments = null,
        QapiProgramOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        options ??= new();
        List<string>? list = arguments?.ToList();
        var command = new QapiCommand(AgentNumbers.Exec, json =>
        {
            json.Required("path", QapiType.String, path);
            json.Optional("arg", QapiType.ListOf(QapiType.String), list);
            json.Optional("env", QapiType.ListOf(QapiType.String), options.Environment);
            var input = options.Input.IsEmpty ? null : Convert.ToBase64String(options.Input.Span);
            json.Optional("input-data", QapiType.String, input);
            json.Required("capture-output", QapiType.Boolean, true);
        });
        var subject = $"Running '{path}'";
        return RunAsync(connection, subject, StartAsync, options.Timeout, cancellationToken);

        async Task<long> StartAsync(CancellationToken token)
        {
            var started = await connection.ExecuteAsync(command, token).ConfigureAwait(false);
            return new GuestReply(subject, started).RequiredInteger("pid");
        }
    }

    /// <summary>Waits for the program that the caller's own "guest-exec" starts.</summary>
    /// <param name="connection">The agent.</param>
    /// <param name="start">Starts the program, and gives its "pid".</param>
    /// <param name="timeout">For the whole call. By default ten minutes.</param>
    /// <param name="cancellationToken">Ends the wait.</param>
    public static Task<QapiProgramResult> RunOwnProgramToEndAsync(
        this GuestAgentConnection connection,
        Func<CancellationToken, Task<long>> start,
        TimeSpan? timeout = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(start);
        var limit = Waits.Limit(timeout ?? new QapiProgramOptions().Timeout);
        return RunAsync(connection, "Running the program", start, limit, cancellationToken);
    }

    private static Task<QapiProgramResult> RunAsync(
        GuestAgentConnection connection,
        string subject,
        Func<CancellationToken, Task<long>> start,
        TimeSpan timeout,
        CancellationToken cancellation
    )
    {
        return Deadline.RunAsync("The program's end", timeout, PollAsync, cancellation);

        async Task<QapiProgramResult> PollAsync(CancellationToken token)
        {
            using var pid = connection.Numbers.Hold(
                AgentNumbers.Exec,
                await start(token).ConfigureAwait(false),
                subject
            );
            var status = await new GuestProcess(connection, subject, pid).WaitAsync(token).ConfigureAwait(false);
            var result = new QapiProgramResult(status);
            result.IsTruncated = await GuestTruncation
                .IsCutAsync(connection, status, result, token)
                .ConfigureAwait(false);
            return result;
        }
    }
}

using System.Collections.Immutable;
using Microsoft.Extensions.Logging;

namespace Qapi.Client;

/// <summary>
/// What the caller's code has thrown during one piece of work. It is kept and logged, and ends nothing.
/// </summary>
internal sealed class CallbackErrors(string subject, ILogger? logger)
{
    private static readonly Action<ILogger, string, Exception?> Log = LoggerMessage.Define<string>(
        LogLevel.Warning,
        new EventId(20, "CallbackError"),
        "{Subject} had trouble with a callback."
    );

    private ImmutableList<Exception> _all = [];

    public IReadOnlyList<Exception> All => _all;

    public void Add(Exception error)
    {
        ImmutableInterlocked.Update(ref _all, all => all.Add(error));
        try
        {
            if (logger is not null)
            {
                Log(logger, subject, error);
            }
        }
        catch (Exception e)
        {
            ImmutableInterlocked.Update(ref _all, all => all.Add(e));
        }
    }
}

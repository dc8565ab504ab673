using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Qapi.Client.Tests;

/// <summary>A log that keeps its lines.</summary>
internal sealed class Recorder(Action<string>? then = null) : ConcurrentQueue<string>, ILogger
{
    public bool IsOn { get; set; } = true;

    bool ILogger.IsEnabled(LogLevel logLevel) => IsOn;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    void ILogger.Log<TState>(
        LogLevel level,
        EventId id,
        TState state,
        Exception? error,
        Func<TState, Exception?, string> format
    )
    {
        var line = format(state, error);
        Enqueue(line);
        then?.Invoke(line);
    }
}

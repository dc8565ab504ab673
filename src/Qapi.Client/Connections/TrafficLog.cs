using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.Extensions.Logging;

namespace Qapi.Client;

/// <summary>Logs a connection's messages. A logger that throws does not disturb the connection.</summary>
internal sealed partial class TrafficLog(ILogger logger)
{
    private readonly ConcurrentDictionary<long, bool> _secretReplies = [];

    /// <param name="bytes">Requests, each on a line, perhaps after a guest agent's delimiter.</param>
    public void Sent(ReadOnlyMemory<byte> bytes) =>
        IfEnabled(() =>
        {
            var lines = bytes.Span.TrimStart(Framer.Delimiter).TrimEnd((byte)'\n');
            foreach (var line in lines.Split((byte)'\n'))
            {
                var request = JsonElement.Parse(lines[line], Elements.Limits);
                if (Secrets.AreAskedFor(request) && request.IntegerOf("id") is { } id)
                {
                    _secretReplies[id] = true;
                }

                var masked = Secrets.Mask(request, masksResult: false);
                LogSent(logger, masked);
            }
        });

    public void Received(JsonElement message) =>
        IfEnabled(() =>
        {
            var isSecret = message.IntegerOf("id") is { } id && _secretReplies.TryRemove(id, out _);
            var masked = Secrets.Mask(message, isSecret);
            LogReceived(logger, masked);
        });

    [LoggerMessage(EventId = 1, EventName = "Sent", Level = LogLevel.Debug, Message = "-> {Json}")]
    private static partial void LogSent(ILogger logger, string json);

    [LoggerMessage(EventId = 2, EventName = "Received", Level = LogLevel.Debug, Message = "<- {Json}")]
    private static partial void LogReceived(ILogger logger, string json);

    private void IfEnabled(Action log)
    {
        try
        {
            if (logger.IsEnabled(LogLevel.Debug))
            {
                log();
            }
        }
        catch (Exception)
        {
            // There is nowhere left to report it.
        }
    }
}

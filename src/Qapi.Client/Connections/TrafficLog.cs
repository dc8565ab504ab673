using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.Extensions.Logging;

namespace Qapi.Client;

/// <summary>Logs a connection's messages. A logger that throws does not disturb the connection.</summary>
internal sealed class TrafficLog(ILogger logger)
{
    private static readonly Action<ILogger, string, Exception?> LogSent = Define(1, "Sent", "-> {Json}");
    private static readonly Action<ILogger, string, Exception?> LogReceived = Define(2, "Received", "<- {Json}");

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
                LogSent(logger, masked, null);
            }
        });

    public void Received(JsonElement message) =>
        IfEnabled(() =>
        {
            var isSecret = message.IntegerOf("id") is { } id && _secretReplies.TryRemove(id, out _);
            var masked = Secrets.Mask(message, isSecret);
            LogReceived(logger, masked, null);
        });

    private static Action<ILogger, string, Exception?> Define(int id, string name, string message) =>
        LoggerMessage.Define<string>(LogLevel.Debug, new EventId(id, name), message);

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

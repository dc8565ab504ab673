using System.Text.Json;
using Microsoft.Extensions.Logging;

namespace Qapi.Client;

/// <summary>Logs a connection's messages. A logger that throws does not disturb the connection.</summary>
internal sealed class TrafficLog(ILogger logger)
{
    private static readonly Action<ILogger, string, Exception?> LogSent = Define(1, "Sent", "-> {Json}");
    private static readonly Action<ILogger, string, Exception?> LogReceived = Define(2, "Received", "<- {Json}");

    private readonly ReplySecrets _replies = new();

    /// <param name="bytes">Requests, each on a line, perhaps after a guest agent's delimiter.</param>
    public void Sent(ReadOnlyMemory<byte> bytes)
    {
        var wasLogged = IfEnabled(() =>
        {
            var lines = bytes.Span.TrimStart(Framer.Delimiter).TrimEnd((byte)'\n');
            foreach (var line in lines.Split((byte)'\n'))
            {
                var request = JsonElement.Parse(lines[line], Elements.Limits);
                var (arguments, result) = Secrets.OfRequest(request);
                var (masked, isWhole) = Secrets.Mask(request, arguments);
                _replies.Expect(request, result, hasSecrets: !isWhole);
                LogSent(logger, masked, null);
            }
        });
        if (!wasLogged)
        {
            _replies.ExpectUnknown();
        }
    }

    public void Received(JsonElement message)
    {
        var name = message.TextOf("event");

        // Also while the log is off, or the requests from before that would be remembered for good.
        var ofReply = name is null ? _replies.Take(message) : ReplySecrets.OfUnknownRequest;
        IfEnabled(() =>
        {
            var shapes = name is null ? ofReply : QapiSecrets.Of(name, "data").Concat(ofReply);
            var (masked, _) = Secrets.Mask(message, shapes);
            LogReceived(logger, masked, null);
        });
    }

    private static Action<ILogger, string, Exception?> Define(int id, string name, string message) =>
        LoggerMessage.Define<string>(LogLevel.Debug, new EventId(id, name), message);

    private bool IfEnabled(Action log)
    {
        try
        {
            if (logger.IsEnabled(LogLevel.Debug))
            {
                log();
                return true;
            }
        }
        catch (Exception)
        {
            // There is nowhere left to report it.
        }

        return false;
    }
}

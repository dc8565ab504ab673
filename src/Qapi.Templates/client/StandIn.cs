using System.IO.Pipelines;
using System.Text.Json;
using Qapi.Client;

/// <summary>Plays QEMU in this process, so that a first run needs none. Delete it once you have a server.</summary>
internal static class StandIn
{
    public static Task<QmpConnection> ConnectAsync()
    {
        Pipe requests = new(), replies = new();
        _ = ServeAsync(requests.Reader.AsStream(), replies.Writer.AsStream());
        return QmpConnection.ConnectAsync(replies.Reader.AsStream(), requests.Writer.AsStream());
    }

    private static async Task ServeAsync(Stream requests, Stream replies)
    {
        await using var output = new StreamWriter(replies) { AutoFlush = true };
        await output.WriteLineAsync("""{ "QMP": { "version": {}, "capabilities": [] } }""");

        var running = true;
        using var input = new StreamReader(requests);
        while (await input.ReadLineAsync() is { } line)
        {
            var request = JsonElement.Parse(line);
            var command = request.GetProperty("execute").GetString();
            if (command == (running ? "stop" : "cont"))
            {
                running = !running;
                await output.WriteLineAsync($$"""{ "event": "{{(running ? "RESUME" : "STOP")}}" }""");
            }

            var result = command switch
            {
                "qmp_capabilities" or "stop" or "cont" => """ "return": {} """,
                "query-status" when running => """ "return": { "running": true, "status": "running" } """,
                "query-status" => """ "return": { "running": false, "status": "paused" } """,
                _ => """ "error": { "class": "CommandNotFound", "desc": "The stand-in lacks this command." } """,
            };
            await output.WriteLineAsync($$"""{ {{result}}, "id": {{request.GetProperty("id").GetRawText()}} }""");
        }
    }
}

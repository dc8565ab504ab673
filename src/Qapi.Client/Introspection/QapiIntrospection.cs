using System.Text.Json;

namespace Qapi.Client;

/// <summary>Asks a server what it supports.</summary>
public static class QapiIntrospection
{
    /// <summary>Reads the server's own schema. Each call asks again, so keep the result.</summary>
    public static async Task<QapiServerSchema> GetServerSchemaAsync(
        this QmpConnection connection,
        CancellationToken cancellationToken = default
    )
    {
        var schema = connection.ExecuteAsync("query-qmp-schema", null, cancellationToken);
        if (await schema.IfKnownAsync().ConfigureAwait(false) is { } all)
        {
            return new(new SchemaGraph(all));
        }

        var commands = await connection.ExecuteAsync("query-commands", null, cancellationToken).ConfigureAwait(false);
        var events = await connection
            .ExecuteAsync("query-events", null, cancellationToken)
            .IfKnownAsync()
            .ConfigureAwait(false);
        return new(Names(commands.Items()), Names(events?.Items() ?? []));
    }

    /// <summary>Reads which commands the agent has and allows.</summary>
    public static async Task<QapiServerSchema> GetAgentSchemaAsync(
        this GuestAgentConnection connection,
        CancellationToken cancellationToken = default
    )
    {
        var info = await connection.ExecuteAsync("guest-info", null, cancellationToken).ConfigureAwait(false);
        var allowed = info.ItemsOf("supported_commands")
            .Where(command => command.Member("enabled")?.ValueKind != JsonValueKind.False);
        return new(Names(allowed), []);
    }

    /// <summary>A command's result, or null if the server does not have the command.</summary>
    internal static async Task<JsonElement?> IfKnownAsync(this Task<JsonElement> reply)
    {
        try
        {
            return await reply.ConfigureAwait(false);
        }
        catch (QapiCommandException e) when (e.ErrorClass == "CommandNotFound")
        {
            return null;
        }
    }

    private static IEnumerable<string> Names(IEnumerable<JsonElement> entries) =>
        entries.Select(entry => entry.TextOf("name")).OfType<string>();
}

using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.Html;

/// <summary>Knows who uses each type, and as what.</summary>
internal sealed class Usage
{
    private readonly Dictionary<SchemaType, List<(Definition User, string Role)>> _uses = [];

    public Usage(Manual manual)
    {
        foreach (var definition in manual.Schema.Definitions)
        {
            var home = manual.Home(definition);
            Uses.Visit(definition, (user, reference) =>
            {
                var type = PartList.ElementOf(reference.Type);
                var role = user switch
                {
                    Command command => reference == command.Returns ? "result" : "arguments",
                    Event => "data",
                    ObjectType => "base",
                    Branch => $"branch <code>{user.Name}</code>",
                    _ => $"<code>{user.Name}</code>",
                };
                if (manual.HasPage(home))
                {
                    (_uses.TryGetValue(type, out var uses) ? uses : _uses[type] = []).Add((home, role));
                }
            });
        }
    }

    /// <summary>The users, commands first, each with its roles as HTML.</summary>
    public IEnumerable<IGrouping<Definition, string>> Of(SchemaType type) =>
        (_uses.TryGetValue(type, out var uses) ? uses : [])
            .GroupBy(use => use.User, use => use.Role)
            .OrderBy(user => Manual.Group(user.Key), StringComparer.Ordinal);
}

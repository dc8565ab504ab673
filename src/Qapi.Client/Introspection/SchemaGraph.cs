using System.Text.Json;

namespace Qapi.Client;

/// <summary>Follows paths through the types of a reply to query-qmp-schema, whatever its shape and cycles.</summary>
internal sealed class SchemaGraph
{
    private readonly Dictionary<string, JsonElement> _entities = [];

    public SchemaGraph(JsonElement schema)
    {
        foreach (var entity in schema.Items())
        {
            _entities[entity.TextOf("name") ?? ""] = entity;
        }
    }

    public JsonElement this[string? name] => name is null ? default : _entities.GetValueOrDefault(name);

    public IEnumerable<string> NamesOf(string metaType) =>
        _entities.Where(entity => entity.Value.TextOf("meta-type") == metaType).Select(entity => entity.Key);

    /// <summary>What a path ends at: a member and its type, or an enum's value and the branch that it picks.</summary>
    public List<JsonElement> Find(string? root, string path)
    {
        List<JsonElement> found = [];
        HashSet<Place> seen = [];
        Stack<Place> places = new([new(root, path)]);
        while (places.TryPop(out var place))
        {
            if (!seen.Add(place))
            {
                continue;
            }

            foreach (var inner in InnerTypes(this[place.Type], withBranches: !place.IsBranchChosen))
            {
                places.Push(new(inner, place.Path));
            }

            // Names are matched against the path, as splitting it would cut a name such as "__org.example_x".
            foreach (var member in this[place.Type].ItemsOf("members"))
            {
                var name = member.TextOf("name");
                if (member.TextOf("type") is not { } type || After(place.Path, name) is not { } rest)
                {
                    continue;
                }

                if (rest.Length == 0)
                {
                    found.AddRange(member, this[type]);
                }
                else if (rest[0] == '.')
                {
                    places.Push(new(type, rest[1..]));
                }
                else if (rest[0] == '=')
                {
                    FollowValue(place with { Path = rest[1..] }, member, found, places);
                }
            }
        }

        return found;
    }

    private static string? After(string path, string? name) =>
        name is { Length: > 0 } && path.StartsWith(name, StringComparison.Ordinal) ? path[name.Length..] : null;

    /// <summary>The types that a path passes without naming them.</summary>
    private static IEnumerable<string?> InnerTypes(JsonElement type, bool withBranches) =>
        type.TextOf("meta-type") switch
        {
            "array" => [type.TextOf("element-type")],
            "alternate" => type.ItemsOf("members").Select(branch => branch.TextOf("type")),
            "object" when withBranches => type.ItemsOf("variants").Select(branch => branch.TextOf("type")),
            _ => [],
        };

    private void FollowValue(Place place, JsonElement member, List<JsonElement> found, Stack<Place> places)
    {
        var owner = this[place.Type];
        var isTag = owner.TextOf("tag") == member.TextOf("name");
        foreach (var value in ValuesOf(member.TextOf("type")))
        {
            var name = value.Text() ?? value.TextOf("name");
            var branch = isTag
                ? owner.ItemsOf("variants").FirstOrDefault(variant => variant.TextOf("case") == name).TextOf("type")
                : null;
            switch (After(place.Path, name))
            {
                case "":
                    found.AddRange(value, this[branch]);
                    break;
                case ['.', .. var rest]:
                    places.Push(new(place.Type, rest, place.IsBranchChosen || isTag));
                    places.Push(new(branch, rest));
                    break;
            }
        }
    }

    private IEnumerable<JsonElement> ValuesOf(string? root)
    {
        HashSet<string?> seen = [root];
        Stack<string?> names = new([root]);
        while (names.TryPop(out var name))
        {
            var type = this[name];
            foreach (var inner in InnerTypes(type, withBranches: false).Where(seen.Add))
            {
                names.Push(inner);
            }

            // QEMU before 6.2 has only "values", which later releases deprecate.
            var values = type.ItemsOf(type.Member("members") is null ? "values" : "members");
            foreach (var value in type.TextOf("meta-type") == "enum" ? values : [])
            {
                yield return value;
            }
        }
    }

    private readonly record struct Place(string? Type, string Path, bool IsBranchChosen = false);
}

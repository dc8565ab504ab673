using Qapi.Compiler;
using Qapi.Compiler.Text;

namespace Qapi.Build;

/// <summary>Lets a file count once, although a wildcard has made it an item and another item includes it.</summary>
internal static class IncludedItems
{
    public static List<SchemaItem> Drop(List<SchemaItem> schemas, ISourceProvider sources)
    {
        if (schemas.Count < 2)
        {
            return schemas;
        }

        var byFile = schemas.ToLookup(schema => sources.Identify(schema.Path));
        var dropped = new HashSet<string>();
        foreach (var schema in schemas)
        {
            // Of two files that include each other, the first stays, and reports the loop.
            var included = dropped.Contains(schema.Name)
                ? []
                : Compilation.Includes(schema.Path, schema.Options, sources);
            dropped.UnionWith(
                included
                    .SelectMany(file => byFile[sources.Identify(file)])
                    .Where(other => other.Path != schema.Path && Covers(schema, other))
                    .Select(other => other.Name)
            );
        }

        return schemas.FindAll(schema => !dropped.Contains(schema.Name));
    }

    /// <summary>An item that asks for something that its includer does not give was added on purpose.</summary>
    private static bool Covers(SchemaItem includer, SchemaItem item)
    {
        var (has, wants) = (includer.Options, item.Options);
        return has.Languages.HasFlag(wants.Languages)
            && (!wants.Languages.HasFlag(Languages.CSharp) || has.Namespace == wants.Namespace)
            && (wants.Only.Count == 0 || wants.Only.SequenceEqual(has.Only))
            && (has.Runtime != CRuntime.Qemu || item.Path.HasPrefix(Paths.Folder(includer.Path)));
    }
}

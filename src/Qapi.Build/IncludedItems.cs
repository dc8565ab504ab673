using Qapi.Compiler;
using Qapi.Compiler.Text;

namespace Qapi.Build;

/// <summary>Lets a file count once, although a wildcard has made it an item and another item includes it.</summary>
internal sealed class IncludedItems(QapiSchemaTask task, ISourceProvider sources)
{
    private readonly Dictionary<string, bool> _usesFileNames = [];

    /// <summary>What an item asks for that its includer does not give.</summary>
    private enum Need
    {
        Nothing,
        Checks,
        Files,
    }

    /// <summary>The project files whose text had a say.</summary>
    public IEnumerable<string> Projects => _usesFileNames.Keys;

    /// <summary>Drops the items that need nothing. One that needs only its checks is left without languages.</summary>
    public List<SchemaItem> Reduce(List<SchemaItem> schemas)
    {
        if (schemas.Count < 2)
        {
            return schemas;
        }

        var byFile = schemas.ToLookup(schema => sources.Identify(schema.Path));
        var needs = schemas.ToDictionary(schema => schema.Name, _ => Need.Files);

        // Of two files that include each other, the first stays, and reports the loop.
        foreach (var schema in schemas.Where(schema => needs[schema.Name] == Need.Files))
        {
            var included = Compilation
                .Includes(schema.Path, schema.Options, sources)
                .SelectMany(file => byFile[sources.Identify(file)]);
            foreach (var item in included.Where(item => item.Path != schema.Path && needs[item.Name] != Need.Nothing))
            {
                needs[item.Name] = (Need)Math.Min((int)needs[item.Name], (int)NeedOf(item, schema));
            }
        }

        return schemas
            .FindAll(schema => needs[schema.Name] != Need.Nothing)
            .ConvertAll(schema =>
                needs[schema.Name] == Need.Files
                    ? schema
                    : schema with
                    {
                        Options = schema.Options with { Languages = Languages.None },
                    }
            );
    }

    /// <summary>Whether the includer generates the item's definitions at all, where the item's users look.</summary>
    private static bool Reaches(SchemaItem includer, SchemaItem item)
    {
        var (has, wants) = (includer.Options, item.Options);
        return has.Languages.HasFlag(wants.Languages)
            && (!wants.Languages.HasFlag(Languages.CSharp) || has.Namespace == wants.Namespace)
            && (wants.Only.Count == 0 || wants.Only.SequenceEqual(has.Only))
            && (has.Runtime != CRuntime.Qemu || item.Path.HasPrefix(Paths.Folder(includer.Path)));
    }

    /// <summary>Whether the two values are the same but for the name of each item's file.</summary>
    private static bool DiffersByName(SchemaItem item, SchemaItem includer, string key)
    {
        var (text, theirs, name) = (item.Metadata(key), includer.Metadata(key), Paths.Stem(item.Path));
        return Enumerable
            .Range(0, text.Length)
            .Any(at =>
                text.HasAt(at, name) && text.Remove(at, name.Length).Insert(at, Paths.Stem(includer.Path)) == theirs
            );
    }

    /// <summary>The record's own equality would compare its lists by reference.</summary>
    private static bool AreEqual(CompilerOptions one, CompilerOptions other) =>
        typeof(CompilerOptions)
            .GetProperties()
            .All(option =>
                (option.GetValue(one), option.GetValue(other)) switch
                {
                    (IEnumerable<string> first, IEnumerable<string> second) => first.SequenceEqual(second),
                    var (first, second) => Equals(first, second),
                }
            );

    /// <summary>
    /// Compares the item with itself as it would be if it asked only for what its includer has. No option is known by
    /// name to need files: one does if the files differ.
    /// </summary>
    private Need NeedOf(SchemaItem item, SchemaItem includer)
    {
        if (!Reaches(includer, item))
        {
            return Need.Files;
        }

        var modest = item.With(key => (IsAskedFor(item, includer, key) ? includer : item).Metadata(key), task);
        var options = modest.Options with { Languages = item.Options.Languages };
        return modest.OutputDir != item.OutputDir ? Need.Files
            : AreEqual(options, item.Options) ? Need.Nothing
            : FilesOf(item.Path, options).SequenceEqual(FilesOf(item.Path, item.Options)) ? Need.Checks
            : Need.Files;
    }

    /// <summary>A wildcard gives every file the project's defaults, also where the main file overrides them.</summary>
    private bool IsAskedFor(SchemaItem item, SchemaItem includer, string key) =>
        key != "FullPath"
        && item.Metadata(key) is var text
        && text.Trim().Length > 0
        && text != task.Defaults?.GetMetadata(key)
        && !(DiffersByName(item, includer, key) && UsesFileNames(item.Metadata("DefiningProjectFullPath")));

    /// <summary>Only the project's text tells a wildcard with %(Filename) from two items that are named alike.</summary>
    private bool UsesFileNames(string project)
    {
        if (!_usesFileNames.TryGetValue(project, out var uses) && sources.Exists(project))
        {
            var text = SourceDecoder.Decode(sources.Read(project));
            _usesFileNames[project] = uses = text.IndexOf("Filename)", StringComparison.OrdinalIgnoreCase) >= 0;
        }

        return uses;
    }

    // The includer's baseline is not this file's, and a failed check would leave no files to compare.
    private IEnumerable<(string Path, string Text)> FilesOf(string schema, CompilerOptions options) =>
        Compilation
            .Run(schema, options with { Baseline = "", ChangeReport = [] }, sources, references: [])
            .Files.Select(file => (file.Path, file.Text));
}

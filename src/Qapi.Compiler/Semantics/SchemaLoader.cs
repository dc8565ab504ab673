using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Syntax;
using Qapi.Compiler.Syntax.Json;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Semantics;

/// <summary>A definition as parsed. <paramref name="Head"/> is the key that gives its kind, with its name.</summary>
internal sealed record DefinitionSyntax(
    string Kind,
    Property Head,
    ObjectNode Body,
    SourceSpan Comments,
    Module Module
);

/// <summary>Parses a schema's files, follows its includes and reads its pragmas.</summary>
internal sealed class SchemaLoader(ISourceProvider sources, IncludeSearch search, CheckContext context)
{
    private static readonly string[] Kinds =
    [
        "enum",
        "struct",
        "union",
        "alternate",
        "command",
        "event",
        "include",
        "pragma",
    ];

    private readonly Shape _shape = new(context);
    private readonly Dictionary<string, Module> _modules = [];
    private readonly HashSet<Module> _open = [];
    private string _mainFolder = "";
    private string? _mainText;

    public List<SourceFile> Files { get; } = [];

    /// <summary>
    /// Every path that was used to name a file, including second spellings and files that are missing.
    /// </summary>
    public List<string> Inputs { get; } = [];

    public List<Module> Modules { get; } = [];

    public List<DefinitionSyntax> Definitions { get; } = [];

    /// <summary>
    /// All comments between expressions, in reading order, each run with the definition that follows it.
    /// </summary>
    public List<(SourceSpan Span, string? Definition)> Comments { get; } = [];

    /// <param name="path">The main file.</param>
    /// <param name="text">Its text, if the caller has read it. A pipe cannot be read twice.</param>
    public void Load(string path, string? text = null)
    {
        (_mainFolder, _mainText) = (Paths.Folder(path), text);
        Load(path, Paths.FileName(path), includedAt: null);
    }

    private Module? Load(string path, string modulePath, SourceSpan? includedAt)
    {
        // Normalizing changes the meaning of ".." after a linked folder, so the tidy path is used only if it is true.
        var identity = sources.Identify(path);
        var tidy = Paths.Normalize(path);
        path = tidy == path || sources.Identify(tidy) == identity || identity == path ? tidy : identity;
        Inputs.Add(path);
        if (_modules.TryGetValue(identity, out var known))
        {
            if (_open.Contains(known))
            {
                context.Report(Errors.IncludeCycle(includedAt!, known.Path));
            }

            return known;
        }

        if (Read(path, includedAt) is not { } file)
        {
            LoseFile();
            return null;
        }

        var module = new Module(modulePath, includedAt);
        _modules.Add(identity, module);
        Modules.Add(module);
        Files.Add(file);
        _open.Add(module);
        var tree = Parser.Parse(file, context.Rules, context.Diagnostics);
        foreach (var expression in tree.Expressions)
        {
            Sort(expression, module);
        }

        if (tree.IsCutShort)
        {
            LoseFile();
        }

        Comments.Add((tree.TrailingComments, null));
        _open.Remove(module);
        return module;
    }

    private SourceFile? Read(string path, SourceSpan? includedAt)
    {
        if (_open.Count > Limits.IncludeDepth)
        {
            context.Report(
                Errors.PastLimit(
                    includedAt!,
                    "the depth of includes",
                    Limits.IncludeDepth,
                    "include this file from the main schema"
                )
            );
            return null;
        }

        try
        {
            var text = (includedAt is null ? _mainText : null) ?? SourceDecoder.Decode(sources.Read(path));
            var file = new SourceFile(path, text, includedAt);
            if ((OrdinaryJson.Find(file, Kinds) ?? SavedSession.Start(file)) is not { } start)
            {
                return file;
            }

            context.Report(Errors.OrdinaryJson(start));
            return null;
        }
        catch (IOException e)
        {
            var reason = search.Misses.Exists(miss => Paths.Normalize(miss) == path)
                ? $"{e.Message}, nor one in {Errors.Printable(string.Join(", ", search.Folders))}"
                : e.Message;
            context.Report(Errors.CannotRead(includedAt ?? new SourceFile(path, "").Span(0, 0), path, reason));
            return null;
        }
    }

    private void Sort(Expression expression, Module module)
    {
        if (expression.Body is not { } body || FindHead(body) is not (string kind, Property head))
        {
            Lose(expression.Extent);
        }
        else if (kind is "include" or "pragma")
        {
            var subject = new Subject(kind);
            Comments.Add((expression.Comments, null));
            _shape.Keys(body, subject, [head.Key.Value], required: 1);
            if (kind == "include")
            {
                Include(_shape.Expect<StringNode>(head.Value, "the value", subject, "a file name"), module);
                if (body.Properties.Count > 1 || body.HasDuplicates)
                {
                    LoseFile();
                }
            }
            else
            {
                ReadPragmas(head, subject);
            }
        }
        else if (head.Value is StringNode name)
        {
            Comments.Add((expression.Comments, name.Value));
            Definitions.Add(new DefinitionSyntax(kind, head, body, expression.Comments, module));
        }
        else
        {
            _shape.Refuse(head.Value, "the name", new Subject(kind), "a string");
            Lose(expression.Extent);
        }
    }

    /// <summary>Gives up on an expression. One that names a file may be a broken include.</summary>
    private void Lose(SourceSpan expression)
    {
        context.Lose(expression);
        var length = expression.End - expression.Start;
        if (
            context.LostFile
            || expression.File.Text.IndexOf(".json", expression.Start, length, StringComparison.Ordinal) >= 0
        )
        {
            LoseFile();
        }
    }

    /// <summary>Notes that text is missing, which may have had any definition and any pragma.</summary>
    private void LoseFile() => context.LostFile = context.Pragmas.AreInDoubt = true;

    private (string Kind, Property Head)? FindHead(ObjectNode body)
    {
        if (body.Properties.FirstOrDefault(property => Array.IndexOf(Kinds, property.Key.Value) >= 0) is { } head)
        {
            return (head.Key.Value, head);
        }

        if (body.Find("type") is { } old)
        {
            context.RequireLegacy(old.Key.Span, "the key 'type'", "write 'struct'");
            return ("struct", old);
        }

        foreach (var property in body.Properties)
        {
            if (context.Diagnostics.Suggest(property.Key.Value, Kinds) is { } meant)
            {
                context.Report(Errors.UnknownKind(property.Key.Span, meant, Kinds));
                return (meant, property);
            }
        }

        context.Report(Errors.UnknownKind(body.Span, suggestion: null, Kinds));
        return null;
    }

    private void ReadPragmas(Property head, Subject subject)
    {
        context.Require(context.Rules.NewerSyntax, head.Key.Span, "pragmas");
        if (_shape.Expect<ObjectNode>(head.Value, "the value", subject, "an object") is { } settings)
        {
            context.Pragmas.Read(settings, _shape, context);
        }
        else
        {
            context.Pragmas.AreInDoubt = true;
        }
    }

    private void Include(StringNode? name, Module includer)
    {
        if (name is null)
        {
            LoseFile();
            return;
        }

        var written = name.Value.Replace('\\', '/');
        var isRooted = Paths.IsRooted(written);
        var path = isRooted ? written : Paths.Folder(name.Span.File.Path) + written;
        var modulePath = isRooted
            ? Paths.Relative(Path.GetFullPath(_mainFolder + "."), written)
            : Paths.Normalize(Paths.Folder(includer.Path) + written);
        if (!isRooted && search.Find(path, written) is { } found)
        {
            // As if the search folder were the main one, so that no output depends on where it lies.
            (path, modulePath) = (found, Paths.Normalize(written));
        }

        if (Load(path, ReenterMainFolder(modulePath), name.Span) is { } module)
        {
            includer.Add(module);
        }
    }

    /// <summary>Shortens "../main-folder/x.json" to "x.json", which does not lie outside the main folder.</summary>
    private string ReenterMainFolder(string modulePath)
    {
        if (!modulePath.HasPrefix("../"))
        {
            return modulePath;
        }

        var folder = Path.GetFullPath(_mainFolder + ".");
        var shortest = Paths.Relative(folder, $"{folder}/{modulePath}");
        return shortest.HasPrefix("../") ? modulePath : shortest;
    }
}

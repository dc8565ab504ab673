using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Syntax;

namespace Qapi.Compiler.Semantics;

/// <summary>The pragmas in force. They hold for the whole schema, and the last setting of each wins.</summary>
internal sealed class Pragmas(DialectRules rules)
{
    public const string CommandNames = "command-name-exceptions";
    public const string Returns = "command-returns-exceptions";
    public const string Docs = "documentation-exceptions";
    public const string MemberNames = "member-name-exceptions";

    private const string DocRequiredPragma = "doc-required";
    private const string OldReturns = "returns-whitelist";
    private const string OldMemberNames = "name-case-whitelist";

    private static readonly string[] Current = [DocRequiredPragma, CommandNames, Returns, Docs, MemberNames];

    private static readonly string[] BuiltInReturns =
    [
        "human-monitor-command",
        "qom-get",
        "query-migrate-cache-size",
        "query-tpm-models",
        "query-tpm-types",
        "ringbuf-read",
        "guest-file-open",
        "guest-fsfreeze-freeze",
        "guest-fsfreeze-freeze-list",
        "guest-fsfreeze-status",
        "guest-fsfreeze-thaw",
        "guest-get-time",
        "guest-set-vcpus",
        "guest-sync",
        "guest-sync-delimited",
    ];

    private static readonly string[] BuiltInMemberNames =
    [
        "ACPISlotType",
        "CpuInfoMIPS",
        "CpuInfoTricore",
        "QapiErrorClass",
        "UuidInfo",
        "X86CPURegister32",
    ];

    private readonly Dictionary<string, Dictionary<string, StringNode>> _lists = [];

    public bool DocRequired { get; private set; }

    /// <summary>Whether a pragma could not be read. It may have granted any exception, so none is refused.</summary>
    public bool AreInDoubt { get; set; }

    /// <summary>Whether the schema has the pragma that came with the rule that every member be described.</summary>
    public bool HasDocExceptions => _lists.ContainsKey(Docs);

    public bool AllowsCommandName(string command) => Lists(CommandNames, command);

    public bool AllowsMissingDocs(string definition) => Lists(Docs, definition);

    public bool AllowsAnyReturn(string command) =>
        Lists(Returns, command)
        || Lists(OldReturns, command)
        || (rules.BuiltInExceptions && BuiltInReturns.Contains(command));

    public bool AllowsMemberNames(Subject definition) =>
        Lists(MemberNames, definition.Name)
        || Lists(OldMemberNames, definition.Name)
        || (
            rules.BuiltInExceptions
            && (BuiltInMemberNames.Contains(definition.Name) || definition is { Kind: "union", Name: "CpuInfo" })
        );

    /// <summary>The names that a pragma lists, under its present name or its old one.</summary>
    public IEnumerable<StringNode> Entries(string? pragma) =>
        _lists
            .Where(list =>
                list.Key == pragma || (list.Key, pragma) is (OldReturns, Returns) or (OldMemberNames, MemberNames)
            )
            .SelectMany(list => list.Value.Values);

    public void Read(ObjectNode settings, Shape shape, CheckContext context)
    {
        var faults = shape.Faults;
        foreach (var setting in settings.Properties)
        {
            var (name, span) = (setting.Key.Value, setting.Key.Span);
            var subject = new Subject("pragma", name);
            if (name == DocRequiredPragma)
            {
                DocRequired =
                    shape.Expect<BoolNode>(setting.Value, "the value", subject, "true or false, without quotes")
                        is { Value: true };
            }
            else if (name is OldReturns or OldMemberNames)
            {
                context.Require(
                    rules.InterimSyntax || !rules.NewerSyntax,
                    span,
                    $"the pragma '{name}'",
                    $"write '{(name == OldReturns ? Returns : MemberNames)}'"
                );
                _lists[name] = ReadNames(setting.Value, subject, shape);
            }
            else if (Current.Contains(name))
            {
                _lists[name] = ReadNames(setting.Value, subject, shape);
            }
            else
            {
                context.Report(Errors.UnknownPragma(span, name, context.Diagnostics.Suggest(name, Current), Current));
                AreInDoubt = true;
            }
        }

        AreInDoubt |= shape.Faults > faults;
    }

    private static Dictionary<string, StringNode> ReadNames(Node value, Subject pragma, Shape shape)
    {
        var names = new Dictionary<string, StringNode>();
        foreach (var item in shape.Expect<ArrayNode>(value, "the value", pragma, "an array of names")?.Items ?? [])
        {
            if (shape.Expect<StringNode>(item, "each item", pragma, "a name") is { } name)
            {
                names[name.Value] = name;
            }
        }

        return names;
    }

    private bool Lists(string pragma, string name) =>
        AreInDoubt || (_lists.TryGetValue(pragma, out var names) && names.ContainsKey(name));
}

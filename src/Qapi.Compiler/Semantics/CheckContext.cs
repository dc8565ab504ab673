using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Syntax;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Semantics;

/// <summary>What every pass of the checker shares.</summary>
internal sealed class CheckContext(DialectRules rules, DiagnosticBag diagnostics)
{
    private readonly HashSet<string> _namesInDoubt = [];
    private Exemptions? _exemptions;
    private UnknownParts? _unknownParts;

    public DialectRules Rules { get; } = rules;

    public DiagnosticBag Diagnostics { get; } = diagnostics;

    public Pragmas Pragmas { get; } = new(rules);

    public DocPairing DocPairing { get; } = new(diagnostics);

    public Exemptions Exemptions => _exemptions ??= new(this);

    public UnknownParts UnknownParts => _unknownParts ??= new(this);

    public DocWitness Witness { get; set; } = new([]);

    /// <summary>Whether an error kept a whole file from being read, so that any name might be defined.</summary>
    public bool LostFile { get; set; }

    /// <summary>Whether doc comments that lose text or lack some get warnings, where 10.2 would give errors.</summary>
    public bool WarnsOfDocs => Pragmas.DocRequired && Rules is { StrictDocs: false, Legacy: false };

    public void Report(Diagnostic diagnostic) => Diagnostics.Add(diagnostic);

    /// <summary>Reports a construct unless the dialect allows it. Checking goes on as if it were allowed.</summary>
    public void Require(bool allowed, SourceSpan span, string construct, string? today = null)
    {
        if (!allowed)
        {
            Report(Errors.NotInDialect(span, construct, Rules.Name, today));
        }
    }

    public void RequireLegacy(SourceSpan span, string construct, string today)
    {
        if (!Rules.Legacy)
        {
            Report(Errors.LegacyConstruct(span, construct, today));
        }
    }

    /// <summary>Notes an expression that could not be read. Whatever it mentions, it may have defined.</summary>
    public void Lose(SourceSpan expression)
    {
        var words = expression
            .File.Text.Substring(expression.Start, expression.End - expression.Start)
            .Split(['\'', '"', ' ', '\t', '\n', ':', ',', '{', '}', '[', ']'], StringSplitOptions.RemoveEmptyEntries);
        _namesInDoubt.UnionWith(words);
        LostFile |= words.Contains("include");
        Pragmas.AreInDoubt |= words.Contains("pragma");
    }

    /// <summary>Notes a definition that was dropped after an error.</summary>
    public void Lose(Subject definition) => _namesInDoubt.Add(definition.Name);

    public bool MayBeDefined(string name) => LostFile || _namesInDoubt.Contains(name);
}

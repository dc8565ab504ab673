namespace Qapi.Compiler.Syntax;

/// <summary>The switches that make up a dialect. The defaults are those of the unset dialect.</summary>
internal sealed record DialectRules
{
    public string Name { get; init; } = "unset";

    /// <summary>Pragmas, conditions, features, the long forms that carry them, newer flags and 'null'.</summary>
    public bool NewerSyntax { get; init; } = true;

    /// <summary>Alternates with one branch or with arrays, partial and nested unions, empty boxed data.</summary>
    public bool NewerTypeRules { get; init; } = true;

    /// <summary>JSON's escapes, and characters outside printable ASCII.</summary>
    public bool OlderStrings { get; init; } = true;

    /// <summary>Simple unions, boxed alternates, and alternates that only JSON can tell apart.</summary>
    public bool OlderTypeRules { get; init; } = true;

    /// <summary>Conditions as C text, the whitelist pragmas, and features or conditions that 10.2 refuses.</summary>
    public bool InterimSyntax { get; init; } = true;

    /// <summary>The names that 2.7 exempted from the rules on case and on return types.</summary>
    public bool BuiltInExceptions { get; init; } = true;

    /// <summary>A lone backslash in an include path separates folders.</summary>
    public bool RawIncludePaths { get; init; } = true;

    /// <summary>10.2's letter case for each kind of name.</summary>
    public bool StrictNames { get; init; }

    /// <summary>10.2's layout of doc comments, and their agreement with the definition.</summary>
    public bool StrictDocs { get; init; }

    /// <summary>The constructs of releases 1.0 to 2.5.</summary>
    public bool Legacy { get; init; }

    public static DialectRules Of(Dialect dialect) =>
        dialect switch
        {
            Dialect.Qemu102 => new()
            {
                Name = "10.2",
                OlderStrings = false,
                OlderTypeRules = false,
                InterimSyntax = false,
                BuiltInExceptions = false,
                RawIncludePaths = false,
                StrictNames = true,
                StrictDocs = true,
            },
            Dialect.Qemu27 => new()
            {
                Name = "2.7",
                NewerSyntax = false,
                NewerTypeRules = false,
                InterimSyntax = false,
                RawIncludePaths = false,
            },
            Dialect.Legacy => new() { Name = "legacy", Legacy = true },
            _ => new(),
        };
}

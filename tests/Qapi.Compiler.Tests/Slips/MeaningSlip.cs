using System.Text.RegularExpressions;

namespace Qapi.Compiler.Tests;

/// <summary>A kind of slip that leaves the syntax sound.</summary>
/// <param name="Pattern">Its places. The group "x" is what changes, and '~' stands for a name.</param>
/// <param name="Change">Gives the new text.</param>
internal sealed record MeaningSlip(string Pattern, Func<string, Random, string> Change)
{
    private const string Body = @"(?>[^{}]+|(?<open>\{)|(?<-open>\}))*(?(open)(?!))\}";
    private const string TypeHead = @"^\{ '(?:struct|enum|union|alternate)': ";
    private const string Key =
        "'(?![a-z-]+-exceptions')(?!(?:struct|enum|union|alternate|command|event|if|not|prefix|name|discriminator)')";
    private const string TypeUse = Key + @"\*?~': (?:\[ ?)?'(?<x>[A-Z]\w*[a-z]\w*)'";
    private const string BuiltinUse = Key + @"\*?~': '(?<x>str|bool|u?int\d*|number)'";
    private const string Members = @"^\{ '(?:struct|command|event)': '~',\s+(?:'base': '~',\s+)?'data': \{[^{}]*?";
    private const string Values = @"^\{ 'enum': '~',\s+'data': \[[^\]{]*?";

    public static IReadOnlyDictionary<string, MeaningSlip> All { get; } =
        new Dictionary<string, MeaningSlip>
        {
            ["misspelt key"] = new(@"^  '(?<x>data|base|returns|discriminator|features|if|boxed|prefix)':", Misspell),
            ["misspelt inner key"] = new(@"': \{ '(?<x>type|all|any|not)': [^{}]*?(?:'if'|'features'|\])", Misspell),
            ["misspelt meta-key"] = new(@"^\{ '(?<x>~)':", Misspell),
            ["misspelt type use"] = new(TypeUse, Misspell),
            ["misspelt type definition"] = new(TypeHead + "'(?<x>~)'", Misspell),
            ["renamed type definition"] = new(TypeHead + "'(?<x>~)'", (name, _) => "Brand" + name + "Thing"),
            ["misspelt command or event"] = new(@"^\{ '(?:command|event)': '(?<x>~)'", Misspell),
            ["misspelt enum value"] = new(Values + "'(?<x>~)'", Misspell),
            ["misspelt branch"] = new(@"'discriminator': '~',\s+'data': \{[^{}]*?'(?<x>~)':", Misspell),
            ["misspelt discriminator"] = new("'discriminator': '(?<x>~)'", Misspell),
            ["misspelt tag member"] = new(@"'base': \{ '(?<x>~)':", Misspell),
            ["misspelt base"] = new("'base': '(?<x>~)'", Misspell),
            ["misspelt feature"] = new(@"'features': \[ '(?<x>~)'", Misspell),
            ["misspelt member"] = new(Members + @"'\*?(?<x>~)':", Misspell),
            ["misspelt pragma"] = new("'(?<x>doc-required|[a-z-]+-exceptions)':", Misspell),
            ["misspelt exception"] = new(@"(?<=-exceptions': \[[^\]]*)'(?<x>~)'", Misspell),
            ["misspelt include"] = new("'include': '(?<x>~)", Misspell),
            ["misspelt doc heading"] = new(@"^##\n# @(?<x>~):", Misspell) { IsInComment = true },
            ["misspelt doc member"] = new(@"^#\n# @(?<x>~):", Misspell) { IsInComment = true },
            ["duplicated definition"] = new(@"(?<x>^\{ '(?!include|pragma)" + Body + ")", Twice("\n")),
            ["duplicated member"] = new(Members + "(?<x>'~': '~')", (text, _) => $"{text}, '*{text[1..]}"),
            ["duplicated enum value"] = new(Values + "(?<x>'~')", Twice(", ")),
            ["deleted type"] = new("(?<x>" + TypeHead + "'(?<name>~)'" + Body + ")", To("")),
            ["deleted member"] = new(Members + @"(?<x>'\*?(?<name>~)': '~',)", To("")),
            ["deleted enum value"] = new(Values + "(?<x>'(?<name>~)',)", To("")),
            ["deleted discriminator"] = new("(?<x>'discriminator': '~',)", To("")),
            ["deleted base"] = new(@"(?<x>'base': (?:'~'|\{" + Body + @"),)\s+'discriminator'", To("")),
            ["struct for union"] = new(@"^\{ '(?<x>union)'", To("struct")),
            ["union for struct"] = new(@"^\{ '(?<x>struct)'", To("union")) { Dialects = ["10.2"] },
            ["struct for enum"] = new(@"^\{ '(?<x>enum)'", To("struct")),
            ["enum for struct"] = new(@"^\{ '(?<x>struct)'", To("enum")),
            ["event for command"] = new(@"^\{ '(?<x>command)'", To("event")),
            ["built-in type for a named one"] = new(TypeUse, To("int")),
            ["string for a list"] = new(@"'features': (?<x>\[ '~' \])", (list, _) => list[2..^2]),
            ["star after a member"] = new(Members + "'(?<x>~)':", OneOf("~*", "~?")),
            ["star on an enum value"] = new(Values + "'(?<x>~)'", OneOf("*~")),
            ["star on a tag member"] = new(@"'base': \{ '(?<x>~)':", OneOf("*~")),
            ["capital in a member"] = new(Members + @"'\*?(?<x>[a-z])[\w-]*':", (letter, _) =>
                letter.ToUpperInvariant()
            ),
            ["braces for brackets"] = new(Key + @"\*?~': (?<x>\[ '[A-Z]\w+' \])", (list, _) =>
                $"{{ 'array': {list[2..^2]} }}"
            ),
            ["brackets around a base or data"] = new("'(?:base|data)': (?<x>'~')", OneOf("[ ~ ]")),
            ["quoted flag"] = new("': (?<x>true|false)", (flag, _) => $"'{flag}'"),
            ["foreign type name"] = new(BuiltinUse, OneOf("string", "boolean", "uint32_t", "char *", "Int", "u8")),
            ["decorated type"] = new(TypeUse, (name, random) => OneOf("*~", "[~]", "~[]", "~?", "~ *")(name, random)),
        };

    public bool IsInComment { get; init; }

    public string[] Dialects { get; init; } = ["", "10.2"];

    public IEnumerable<Match> Places(string text) =>
        Regex.Matches(
            IsInComment ? text : Regex.Replace(text, "#.*", comment => new string(' ', comment.Length)),
            Pattern.Replace("~", @"[\w-]+", StringComparison.Ordinal),
            RegexOptions.Multiline
        );

    private static Func<string, Random, string> To(string text) => (_, _) => text;

    private static Func<string, Random, string> Twice(string between) => (text, _) => text + between + text;

    private static Func<string, Random, string> OneOf(params string[] forms) =>
        (name, random) => forms[random.Next(forms.Length)].Replace("~", name, StringComparison.Ordinal);

    /// <summary>Drops, doubles or swaps a letter.</summary>
    private static string Misspell(string word, Random random)
    {
        var at = random.Next(word.Length);
        return random.Next(3) switch
        {
            0 when word.Length > 2 => word.Remove(at, 1),
            1 when at > 0 && word[at - 1] != word[at] => word.Remove(at, 1).Insert(at - 1, $"{word[at]}"),
            _ => word.Insert(at, $"{word[at]}"),
        };
    }
}

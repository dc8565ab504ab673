namespace Qapi.Compiler.Tests;

/// <summary>
/// Writes random definitions from few and awkward names, so that they often refer to each other, and nearly clash.
/// </summary>
internal sealed class RandomSchema(int seed)
{
    private static readonly string[] TypeNames =
    [
        "A",
        "AB",
        "Ab",
        "A_B",
        "A-b",
        "AKind",
        "A_members",
        "A_lookup",
        "A_str",
        "B",
        "BEvent",
        "Value",
        "Unknown",
        "Task",
        "String",
        "Q",
        "Default",
        "default",
        "class",
        "export",
        "a",
        "b",
        "type",
        "next",
        "data",
        "obj",
        "json",
        "Error",
        "__x.y_A",
        "x-A",
        "Type",
        "Equals",
        "WireNames",
        "QapiCommands",
        "Generated",
        "System",
        "A_A",
        "has_a",
        "Data",
        "ReadMembers",
        "BKind",
        "errp",
        "Read",
    ];

    private static readonly string[] PartNames =
    [
        "a",
        "b",
        "a-b",
        "ab",
        "a_b",
        "A",
        "B",
        "type",
        "data",
        "value",
        "next",
        "unknown",
        "default",
        "class",
        "export",
        "linux",
        "errp",
        "arg",
        "err",
        "v",
        "obj",
        "name",
        "json",
        "connection",
        "arguments",
        "equals",
        "wire-name",
        "is-number",
        "1",
        "1-1",
        "11",
        "max",
        "__x.y_a",
        "x-a",
        "bool",
        "int64_t",
        "event",
        "qmp_a",
        "input",
        "self",
        "tag",
        "to-string",
        "event-name",
        "a-",
        "write-members",
    ];

    private static readonly string[] Builtins =
    [
        "str",
        "int",
        "uint8",
        "number",
        "bool",
        "any",
        "null",
        "size",
        "QType",
    ];
    private static readonly string[] Conditions =
    [
        "'X'",
        "'Y'",
        "{ 'not': 'X' }",
        "{ 'all': [ 'X', 'Y' ] }",
        "{ 'any': [ 'X', 'Y' ] }",
        "'!defined(Y)'",
    ];

    private readonly Random _random = new(seed);
    private readonly List<string> _types = [];

    /// <summary>
    /// A schema of three modules that <paramref name="options"/> accept. A definition that they refuse is dropped.
    /// </summary>
    public string Accepted(CompilerOptions options)
    {
        string[] files =
        [
            "{ 'include': 'a.json' } { 'include': 'sub/b.json' }\n",
            "# file: a.json\n",
            "# file: sub/b.json\n",
        ];
        for (var i = 0; i < 120; i++)
        {
            var (at, name) = (_random.Next(files.Length), Pick(TypeNames));
            var (before, definition) = (files[at], Definition(name));
            files[at] = OneIn(2) ? before + definition : before.Insert(before.IndexOf('\n') + 1, definition);
            if (!Compilation.Run(Source.Main, options, Source.InMemory(string.Concat(files)), emit: false).Succeeded)
            {
                files[at] = before;
            }
            else if (
                !definition.StartsWith("{ 'command", StringComparison.Ordinal)
                && !definition.StartsWith("{ 'event", StringComparison.Ordinal)
            )
            {
                _types.Add(name);
            }
        }

        return string.Concat(files);
    }

    /// <summary>Cuts, copies and inserts a few pieces of text.</summary>
    public string Mutate(string text)
    {
        string[] pieces =
        [
            "{",
            "}",
            "[",
            "]",
            ",",
            ":",
            "'",
            "\"",
            "\\",
            "#",
            "##\n",
            "\n",
            "*",
            "@",
            "true",
            "\0",
            "é",
            "'if': ",
            .. PartNames,
        ];
        for (var left = _random.Next(1, 4); left > 0; left--)
        {
            var (start, other) = (_random.Next(text.Length), _random.Next(text.Length));
            text = _random.Next(3) switch
            {
                0 => text.Remove(start, Math.Min(_random.Next(12), text.Length - start)),
                1 => text.Insert(other, text.Substring(start, Math.Min(_random.Next(80), text.Length - start))),
                _ => text.Insert(start, Pick(pieces)),
            };
        }

        return text;
    }

    private string Definition(string name)
    {
        var tag = Pick(PartNames);
        var body = _random.Next(11) switch
        {
            0 =>
                $"'enum': '{name}', 'data': [ {Some(() => OneIn(3) ? $"{{ 'name': '{Pick(PartNames)}'{Extras()} }}" : $"'{Pick(PartNames)}'")} ]",
            1 => $"'struct': '{name}', 'data': {Members()}",
            2 => $"'struct': '{name}', 'base': '{Named()}', 'data': {Members()}",
            3 or 4 =>
                $"'union': '{name}', 'base': {{ '{tag}': '{(OneIn(2) ? "QType" : Named())}', {Member()} }}, 'discriminator': '{tag}', "
                    + $"'data': {{ '{(OneIn(2) ? "none" : Pick(PartNames))}': {Branch($"'{Named()}'")} }}",
            5 => $"'union': '{name}', 'data': {{ {Some(() => $"'{Pick(PartNames)}': {Branch(Reference())}")} }}",
            6 => $"'alternate': '{name}', 'data': {{ {Some(() => $"'{Pick(PartNames)}': {Branch(Reference())}")} }}",
            7 =>
                $"'union': '{name}', 'base': {{ '{tag}': 'str' }}, 'discriminator': '{tag}', 'data': {{ '{Pick(PartNames)}': '{Named()}' }}",
            8 or 9 => $"'command': '{name}'{Data()}{(OneIn(2) ? $", 'returns': {Reference()}" : "")}"
                + Pick(["", "", ", 'gen': false", ", 'allow-oob': true", ", 'success-response': false"]),
            _ => $"'event': '{name}'{Data()}",
        };
        return $"{{ {body}{Extras()} }}\n";
    }

    private string Data() =>
        Pick(["", $", 'data': {Members()}", $", 'data': '{Named()}'", $", 'data': '{Named()}', 'boxed': true"]);

    private string Members() => $"{{ {Some(Member)} }}";

    private string Member() =>
        $"'{(OneIn(2) ? "*" : "")}{Pick(PartNames)}': "
        + (
            OneIn(3) ? $"{{ 'type': {Reference()}{Extras()} }}"
            : OneIn(12) ? Members()
            : Reference()
        );

    private string Branch(string type) => OneIn(4) ? $"{{ 'type': {type}, 'if': {Pick(Conditions)} }}" : type;

    private string Extras() =>
        (OneIn(4) ? $", 'if': {Pick(Conditions)}" : "")
        + (OneIn(4) ? $", 'features': [ '{Pick(["deprecated", "unstable", "a"])}' ]" : "");

    private string Reference() =>
        (OneIn(2) ? Pick(Builtins) : Named()) is var name && OneIn(4) ? $"[ '{name}' ]" : $"'{name}'";

    private string Named() => _types.Count == 0 || OneIn(10) ? Pick(TypeNames) : Pick(_types);

    private string Some(Func<string> item) =>
        string.Join(", ", Enumerable.Range(0, _random.Next(4)).Select(_ => item()));

    private string Pick(IReadOnlyList<string> choices) => choices[_random.Next(choices.Count)];

    private bool OneIn(int chances) => _random.Next(chances) == 0;
}

namespace Qapi.Compiler.Tests.Slips;

/// <summary>Each slip of syntax gives one error, with this span and this advice.</summary>
public sealed class SyntaxMessageTests
{
    private const string Required = "{ 'pragma': { 'doc-required': true } }\n";
    private const string Brew = "{ 'command': 'brew' }\n";

    [Theory]
    [InlineData("[|<<<<<<< HEAD|]\n" + Brew + "=======\n" + Brew + ">>>>>>> b\n")]
    [InlineData("[|<<<<<<< a|]\n" + Brew + "||||||| b\n" + Brew + "=======\n" + Brew + ">>>>>>> c\n")]
    [InlineData("{ 'command': 'a',\n[|<<<<<<< HEAD|]\n  'data': {} }\n=======\n  'data': {} }\n>>>>>>> b\n")]
    [InlineData(Required + "##\n# @brew:\n[|<<<<<<< HEAD|]\n# Tea\n=======\n# Coffee\n>>>>>>> b\n##\n" + Brew)]
    [InlineData(Brew + "[|=======|]\n" + Brew + ">>>>>>> b\n")]
    [InlineData(Brew + "[|>>>>>>> b|]")]
    public void A_merge_conflict_is_named(string schema) => Expect(115, schema, "a merge conflict is not resolved");

    [Fact]
    public void Each_conflict_gets_its_error_and_the_rest_is_still_checked() =>
        Source.Expect(
            """
            { 'enum': 'Size', 'data': [
            [|<<<<<<< a|]
              'small',
            =======
            >>>>>>> b
            [|<<<<<<< a|]
            =======
              'large'
            >>>>>>> b
              ] }
            { 'struct': 'Cup', 'data': { 'size': 'Size', 'lid': [|'Absent'|] } }
            """,
            null,
            115,
            115,
            401
        );

    [Theory]
    [InlineData("{ 'command': 'brew',\n[|+|] 'data': { 'cups': 'int' } }")]
    [InlineData("{ 'command': 'brew',\n[|-|]  'data': {} }\n+  'data': { 'cups': 'int' } }")]
    [InlineData(Required + "[|+|]##\n+# @brew:\n+##\n+" + Brew)]
    [InlineData("[|@|]@ -1,2 +1,2 @@\n   'data': {} }\n-" + Brew + "+" + Brew)]
    [InlineData("[|d|]iff --git a/x b/x\nindex 1..2 100644\n--- a/x\n+++ b/x\n@@ -0,0 +1 @@\n+" + Brew)]
    public void A_pasted_diff_is_named(string schema) => Expect(116, schema, "this is part of a diff");

    [Fact]
    public void A_file_in_double_quotes_gets_one_error() =>
        Expect(
            104,
            "{ [|\"command\"|]: \"a\" }\n"
                + string.Concat(Enumerable.Range(0, 600).Select(i => $"{{ \"command\": \"a{i}\" }}\n")),
            "write 'command', and likewise in 1201 more places in this file"
        );

    [Theory]
    [InlineData(112, "{ 'struct': 'Cup', 'data': { 'a': 'in[|\u200B|]t' } }", "U+200B (zero-width space)")]
    [InlineData(112, "{ 'struct': 'Cup', 'data[|\u00A0|]': {} }", "U+00A0 (no-break space)")]
    [InlineData(112, "{ 'command': 'a[|\u2013|]b' }", "(en dash) cannot stand in this string; write an ASCII '-'")]
    [InlineData(112, "{ 'struct': 'Cup', 'data': { 'a': 'b[|\u043E|]ol' } }", "(Cyrillic letter)")]
    [InlineData(120, "{ 'command':[|\u200B|] 'a' }", "U+200B (zero-width space) stands here; remove it")]
    [InlineData(120, Brew + "[|\uFEFF|]{ 'command': 'a' }", "U+FEFF (byte-order mark)")]
    [InlineData(101, "{ 'command'[|\uFF1A|] 'a' }", "expected ':', but found the character U+FF1A (fullwidth ':')")]
    [InlineData(104, "{ [|‘command’|]: ‘a’ }", "not U+2018 (curly quote); write 'command'")]
    [InlineData(104, "{ 'command': [|'a’|] }", "not U+2019 (curly quote); write 'a'")]
    [InlineData(104, "{ 'command': [|`a`|] }", "write 'a'")]
    public void A_character_that_fools_the_eye_is_named(int code, string schema, string message) =>
        Expect(code, schema, message);

    [Fact]
    public void A_path_may_have_any_character_but_an_error_spells_out_an_invisible_one()
    {
        Source.Accept("{ 'include': 'a\u2013\u00A0b.json' }\n# file: a\u2013\u00A0b.json\n");
        var error = Source.Expect("{ 'include': [|'a\u200B.json'|] }\n# file: a.json\n", null, 1)[0];

        Assert.Contains("'a<U+200B>.json'", error.Message);
    }

    [Theory]
    [InlineData("'data': { 'a': 'int' [|}|], 'b': 'Cup', 'c': 'Cup' } }", "leaves 'b' outside; remove it")]
    [InlineData("'data': { 'a': 'int' [|}|], 'b': 'Cup', 'data': 'Cup' } }", "leaves 'b' outside; remove it")]
    [InlineData("'data': { 'a': 'int' [|}|], 'b': 'Cup', 'c': 'Cup' }", "move it after the last member")]
    [InlineData("'data': { 'a': 'int' [|}|], '*b': 'Cup' }", "this '}' closes 'data' early")]
    public void A_brace_that_closes_data_early_is_blamed(string rest, string message) =>
        Expect(117, "{ 'struct': 'Cup', " + rest, message);

    [Theory]
    [InlineData(102, "{ 'command': 'a', 'data': [|{|] 'b': 'int',\n  'returns': 'B' }", "'}' after 'int' on line 1")]
    [InlineData(102, "{ 'enum': 'Size', 'data': [|[|] 'a', 'b', 'if': 'X' }", "']' after 'b' on line 1")]
    [InlineData(102, "{ 'command': 'a', 'data': [|{|] 'b': 'int',", "the file ends before this '{' is closed")]
    [InlineData(118, "{ 'enum': 'Size', 'data': [|'a'|], 'b' ] }", "a '[' is missing")]
    [InlineData(118, "[|'command'|]: 'a' }", "a '{' is missing")]
    [InlineData(101, "{ 'command': 'a' } [|}|]", "'}' does not belong here")]
    [InlineData(101, "{ 'enum': 'Size', 'data': [|{|] 'a', 'b' } }", "expected '[ ... ]', but found '{ ... }'")]
    [InlineData(101, "{ 'command': 'a', [|+|] 'data': {} }", "'+' does not belong here")]
    [InlineData(101, "{ 'command' [|=|] 'a' }", "expected ':', but found '='")]
    [InlineData(101, "{ 'command': 'a', 'allow-oob': [|True|] }", "expected true")]
    [InlineData(113, "{ 'command': 'a', 'returns': [|None|] }", "leave the key out")]
    [InlineData(105, Required + "[|//|] @brew:\n// Makes tea\n" + Brew, "comments start with '#'")]
    [InlineData(119, Required + "##\n# @brew:\n[|Makes tea, isn't it|]\n##\n" + Brew, "start it with '#'")]
    [InlineData(119, "{ 'command': 'a', [|the old way|]\n  'data': {} }", "start it with '#'")]
    public void The_edit_that_mends_a_definition_is_named(int code, string schema, string message) =>
        Expect(code, schema, message);

    [Theory]
    [InlineData(101, "{ 'enum[|'|]\n" + Brew, "expected ':' and a value, but found the next definition")]
    [InlineData(102, "{ 'enum'[|:|]\n" + Brew, "the definition stops here")]
    [InlineData(102, "{ 'struct': 'Cup', 'data'[|:|]\n\n##\n# @brew:\n##\n" + Brew, "the definition stops here")]
    [InlineData(102, "{ 'enum': 'Size', 'data': [ 'a'[|,|]\n" + Brew + "{ 'event': 'A' }", "the definition stops here")]
    public void An_unfinished_definition_is_blamed_where_it_stops(int code, string schema, string message) =>
        Expect(code, schema, message);

    [Theory]
    [InlineData(108, "{ 'event': 'A' }[|,|]\n{ 'event': 'B' },\n" + Brew, "remove this ',', and likewise in 1 more")]
    [InlineData(101, "{ 'event': 'A' }[|;|]\n{ 'event': 'B' };\n" + Brew, "remove this ';', and likewise in 1 more")]
    [InlineData(116, "[|```|]json\n" + Brew + "```\n", "the fence of a Markdown code block")]
    [InlineData(103, "{ 'struct': 'Cup', 'data': { [|*'|]a': 'int' } }", "goes inside the quotes")]
    [InlineData(101, "{ 'struct': 'Cup', 'data': { 'a': 'int'[|[]|] } }", "go around its type")]
    public void A_habit_from_another_language_is_named(int code, string schema, string message) =>
        Expect(code, schema, message);

    [Theory]
    [InlineData("[|# @brew:|]\n##\n" + Brew, "start it with a line '##'")]
    [InlineData("[|##|]\n# Drinks\n\n##\n# @brew:\n##\n" + Brew, "end it with a line '##'")]
    public void The_doc_comment_that_lacks_a_frame_line_is_blamed(string schema, string message) =>
        Assert.Contains(message, Source.Expect(schema, Source.Options("10.2"), 502)[0].Message);

    [Theory]
    [InlineData(101, "{ 'include': 'a.json' [|]|]")]
    [InlineData(201, "[|{|] 'import': 'a.json' }")]
    [InlineData(204, "{ 'include': [|[|] 'a.json' ] }")]
    [InlineData(110, "{ 'include': 'b.json', [|'include'|]: 'a.json' }")]
    [InlineData(202, "{ 'include': 'b.json', [|'also'|]: 'a.json' }")]
    public void What_a_broken_include_would_define_is_not_missed(int code, string include) =>
        Expect(code, include + "\n{ 'struct': 'Tray', 'data': { 'Odd': 'Cup' } }\n# file: b.json\n", "");

    [Fact]
    public void A_missing_main_file_gets_no_source_line()
    {
        var outcome = Generator.Run("--check", "absent.json");

        Assert.Equal(
            "absent.json:1:1: error QAPI0001: cannot read 'absent.json': there is no such file",
            outcome.Fails().Text.Trim()
        );
    }

    private static void Expect(int code, string schema, string message) =>
        Assert.All(["", "10.2"], dialect =>
            Assert.Contains(message, Source.Expect(schema, Source.Options(dialect), code)[0].Message)
        );
}

using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Syntax;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Tests.Slips;

/// <summary>What holds for recovery whatever the damage.</summary>
public sealed class SyntaxRecoveryTests
{
    private static readonly string[] Scraps =
    [
        .. "{ } [ ] : , ; ' \" # ## // /* + - word 'data' ``` \u200B".Split(' '),
        "",
        "\n",
        "\n{",
        "\n=======\n",
        "\n+",
    ];

    [Fact]
    public void No_definition_is_dropped_without_an_error()
    {
        var random = new Random(1);
        var texts = SlipSchema.Own().Files.Values.ToArray();
        for (var i = 0; i < 5000; i++)
        {
            var text = texts[i % texts.Length];
            if (i % 2 == 0)
            {
                text = string.Join('\n', text.Split('\n').Where(line => line is not ("" or ['#', ..])));
            }

            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var at = random.Next(text.Length);
                var end = Math.Min(text.Length, at + random.Next(30));
                text = text[..at] + Scraps[random.Next(Scraps.Length)] + text[end..] + "\n";
            }

            var (tree, diagnostics) = Parse(text);
            Assert.True(diagnostics.HasErrors || tree.Expressions.All(expression => expression.Body is not null), text);
        }
    }

    [Fact]
    public void Past_the_search_for_repairs_each_broken_definition_still_gets_one_error()
    {
        var (_, diagnostics) = Parse(string.Concat(Enumerable.Repeat("{ 'enum': 'A', 'data': 'a' ] }\n", 200)));

        Assert.Equal(Enumerable.Range(1, 200), diagnostics.Items.Select(error => error.Location!.Line));
        Assert.NotEqual(diagnostics.Items[0].Message, diagnostics.Items[^1].Message);
    }

    [Fact]
    public void A_long_text_without_definitions_is_given_up_and_not_searched_once_per_line()
    {
        var (_, diagnostics) = Parse(string.Concat(Enumerable.Repeat("# Heading\nplain words\n", 20_000)));

        Assert.InRange(diagnostics.ErrorCount, 1, 10);
    }

    private static (SyntaxTree Tree, DiagnosticBag Diagnostics) Parse(string text)
    {
        var diagnostics = new DiagnosticBag();
        return (Parser.Parse(new SourceFile("a.json", text), new DialectRules(), diagnostics), diagnostics);
    }
}

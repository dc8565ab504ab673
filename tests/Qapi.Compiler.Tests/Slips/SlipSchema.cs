using System.Text;
using System.Text.RegularExpressions;
using Qapi.Compiler.Diagnostics;

namespace Qapi.Compiler.Tests.Slips;

/// <summary>An edit of one file: the text from <c>Start</c> up to <c>End</c> becomes <c>Text</c>.</summary>
internal sealed record Slip(string File, int Start, int End, string Text);

/// <summary>A valid schema in memory, in which to make slips.</summary>
internal sealed class SlipSchema
{
    private readonly string _main;
    private readonly Dictionary<string, byte[]> _bytes;

    private SlipSchema(string main)
    {
        _main = main;
        var compilation = Compilation.Run(main, Source.Options("10.2"), new Text.DiskSources(), emit: false);
        Assert.Empty(compilation.Diagnostics.Select(Source.Describe));
        Files = compilation.Inputs.ToDictionary(path => path, path => File.ReadAllText(path).ReplaceLineEndings("\n"));
        _bytes = Files.ToDictionary(file => file.Key, file => Encoding.UTF8.GetBytes(file.Value));
    }

    public IReadOnlyDictionary<string, string> Files { get; }

    /// <summary>A schema of ours that is valid in the 10.2 dialect, with doc comments, includes and pragmas.</summary>
    public static SlipSchema Own() => new(Repository.PathOf("tests/Qapi.Compiler.Tests/Slips/Cafe/cafe.json"));

    /// <summary>QEMU 10.2's schema. Skips the test where it is not at hand.</summary>
    public static SlipSchema Qemu() => new(Tools.QemuSchema("10.2"));

    /// <summary>Replaces the group "at" of up to <paramref name="count"/> matches, the same ones on every run.</summary>
    public List<Slip> Slips(string pattern, Func<string, string> replace, int count)
    {
        var places = Files
            .SelectMany(file =>
                Regex
                    .Matches(file.Value, pattern, RegexOptions.Multiline)
                    .Select(match => (File: file.Key, At: match.Groups["at"]))
            )
            .Where(place => place.At.Success)
            .ToArray();
        new Random(1).Shuffle(places);
        return
        [
            .. places
                .Take(count)
                .Select(place => new Slip(
                    place.File,
                    place.At.Index,
                    place.At.Index + place.At.Length,
                    replace(place.At.Value)
                )),
        ];
    }

    public IReadOnlyList<Diagnostic> Check(Slip slip, string dialect)
    {
        var text = Files[slip.File];
        var files = new Dictionary<string, byte[]>(_bytes)
        {
            [slip.File] = Encoding.UTF8.GetBytes(text[..slip.Start] + slip.Text + text[slip.End..]),
        };
        return Compilation.Run(_main, Source.Options(dialect), new MemorySources(files), emit: false).Diagnostics;
    }

    /// <summary>How many lines lie between a slip and the nearest place that a diagnostic points at.</summary>
    public static int Distance(Slip slip, Diagnostic diagnostic) =>
        diagnostic.Notes.Select(note => note.Location.Span).Append(diagnostic.Span).Min(span => Distance(slip, span));

    private static int Distance(Slip slip, Text.SourceSpan? span)
    {
        if (span is null || span.File.Path != slip.File)
        {
            return int.MaxValue;
        }

        var line = span.File.Position(span.Start).Line;
        var first = span.File.Position(slip.Start).Line;
        var last = span.File.Position(slip.Start + slip.Text.Length).Line;
        return Math.Max(0, Math.Max(first - line, line - last));
    }

    public string Describe(Slip slip, IEnumerable<Diagnostic> diagnostics)
    {
        var text = Files[slip.File];
        var line = text.AsSpan(0, slip.Start).Count('\n') + 1;
        var shown = $"{text[Math.Max(0, slip.Start - 40)..slip.Start]}«{slip.Text[..Math.Min(60, slip.Text.Length)]}»";
        return $"{slip.File}:{line}: {shown.Replace('\n', '¶')}"
            + string.Concat(diagnostics.Take(3).Select(diagnostic => $"\n    {Source.Describe(diagnostic)}"));
    }
}

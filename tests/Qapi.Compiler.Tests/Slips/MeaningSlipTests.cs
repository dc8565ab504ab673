using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Qapi.Compiler.Diagnostics;
using Xunit.Abstractions;

namespace Qapi.Compiler.Tests;

/// <summary>
/// Makes each kind of slip at random places. QAPI_SEEDS sets how many, and the output lists every error.
/// </summary>
public sealed class MeaningSlipTests(ITestOutputHelper output)
{
    private const string Main = "qapi-schema.json";

    public static TheoryData<string> Kinds => [.. MeaningSlip.All.Keys];

    [Fact]
    public void Our_schema_is_valid_without_a_slip() =>
        Assert.Empty(Compile(Read(Repository.PathOf("testassets/tearoom")), "10.2"));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_slip_in_our_schema_gives_one_error_at_its_place(string kind)
    {
        var errors = Try(kind, Repository.PathOf("testassets/tearoom"), usualTries: 16);

        Assert.NotEqual(0, errors);
    }

    [SkippableTheory]
    [MemberData(nameof(Kinds))]
    public void A_slip_in_QEMUs_schema_gives_one_error_at_its_place(string kind) =>
        Try(kind, Path.GetDirectoryName(Tools.QemuSchema("10.2"))!, usualTries: 1);

    private static Dictionary<string, string> Read(string folder) =>
        Directory.GetFiles(folder, "*.json").ToDictionary(path => Path.GetFileName(path), File.ReadAllText);

    private static IReadOnlyList<Diagnostic> Compile(Dictionary<string, string> files, string dialect) =>
        Compilation
            .Run(
                Main,
                Source.Options(dialect) with
                {
                    Languages = 0,
                },
                new MemorySources(files.ToDictionary(file => file.Key, file => Encoding.UTF8.GetBytes(file.Value))),
                emit: false
            )
            .Diagnostics;

    /// <summary>Whether the error or a note is in the changed paragraph, or the message names what is gone.</summary>
    private static bool PointsAt(Diagnostic error, string file, string text, Match place)
    {
        var at = place.Groups["x"].Index;
        var start = text.LastIndexOf("\n\n", at, StringComparison.Ordinal);
        var end = (text + "\n\n").IndexOf("\n\n", at, StringComparison.Ordinal);
        return error
                .Notes.Select(note => note.Location.Span)
                .Append(error.Span!)
                .Any(span => span.File.Path == file && span.Start >= start && span.Start <= end)
            || (
                place.Groups["name"] is { Success: true } gone
                && error.Message.Contains($"'{gone.Value}'", StringComparison.Ordinal)
            );
    }

    /// <summary>Returns the number of errors in all tries.</summary>
    private int Try(string kind, string folder, int usualTries)
    {
        var slip = MeaningSlip.All[kind];
        var files = Read(folder);
        var places = files
            .OrderBy(file => file.Key, StringComparer.Ordinal)
            .SelectMany(file => slip.Places(file.Value).Select(match => (File: file.Key, Match: match)))
            .ToArray();
        var random = new Random(kind.Sum(letter => letter));
        random.Shuffle(places);
        var seeds = Environment.GetEnvironmentVariable("QAPI_SEEDS");
        var faults = new List<string>();
        var total = 0;

        Assert.NotEmpty(places);
        foreach (
            var (file, match) in places.Take(
                seeds is null ? usualTries : int.Parse(seeds, CultureInfo.InvariantCulture)
            )
        )
        {
            var old = match.Groups["x"];
            var written = slip.Change(old.Value, random);
            var text = files[file].Remove(old.Index, old.Length).Insert(old.Index, written);
            foreach (var dialect in slip.Dialects)
            {
                var errors = Compile(new(files) { [file] = text }, dialect);

                // Some slips leave a valid schema, such as a misspelt member that nothing else names.
                var isGood = errors is [] || (errors is [var error] && PointsAt(error, file, text, match));
                var report =
                    $"{file}, dialect '{dialect}': {old.Value} => {written}"
                    + string.Concat(errors.Select(found => "\n    " + Source.Describe(found)));
                output.WriteLine(report);
                total += errors.Count;
                faults.AddRange(isGood ? [] : [report]);
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        return total;
    }
}

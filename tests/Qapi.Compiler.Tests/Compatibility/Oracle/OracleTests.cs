using CsCheck;

namespace Qapi.Compiler.Tests;

/// <summary>Holds the baseline check against the reader that a server really uses.</summary>
public sealed class OracleTests(RealReader reader) : IClassFixture<RealReader>
{
    private const int HistoriesOfEachSeed = 10;
    private const int SecondsToShrink = 5;

    [SkippableTheory]
    [MemberData(nameof(PropertyTests.Seeds), MemberType = typeof(PropertyTests))]
    public void Where_the_check_is_silent_the_new_reader_takes_every_old_value(int seed)
    {
        var values = 0;
        foreach (var (history, replay) in Histories(seed))
        {
            var (count, refusal) = history.Try(reader, IsSilent);
            values += count;
            if (refusal is not null)
            {
                For(seed).Sample(
                    each => each.Try(reader, IsSilent).Refusal is null,
                    seed: replay,
                    time: SecondsToShrink,
                    threads: 1,
                    print: each => each.Try(reader, IsSilent).Refusal!
                );
                Assert.Fail(refusal);
            }
        }

        Assert.NotEqual(0, values);
    }

    [SkippableFact]
    public void A_check_that_says_nothing_is_found_out() =>
        Assert.Contains(
            Histories(seed: 1),
            each => each.History.Try(reader, (_, _, _) => true).Refusal?.Contains(" refuses ") == true
        );

    private static bool IsSilent(string old, string now, CompilerOptions options) =>
        Pair.Compare(old, now, options) is [];

    private static Gen<History> For(int seed) =>
        History.Any(
            (seed % 4) switch
            {
                0 => History.Use.TypesAlone,
                2 => History.Use.TypeInOnly,
                _ => History.Use.Commands,
            }
        );

    /// <summary>Sample takes a seed for its first case only, so it is left to shrink a failure.</summary>
    private static IEnumerable<(History History, string Replay)> Histories(int seed)
    {
        var random = new PCG(stream: 1, seed: (ulong)seed);
        for (var i = 0; i < HistoriesOfEachSeed; i++)
        {
            var replay = random.ToString();
            yield return (For(seed).Generate(random, null, out _), replay);
        }
    }
}

namespace Qapi.Compiler.Tests;

/// <summary>A committed set of lines, in a file beside this one.</summary>
internal static class Snapshot
{
    private const string UpdateSwitch = "QAPI_UPDATE_SNAPSHOTS";

    public static void Verify(string name, IEnumerable<string> lines)
    {
        var path = Repository.PathOf($"tests/Qapi.Compiler.Tests/Snapshots/{name}.txt");
        var actual = lines.Distinct().Order(StringComparer.Ordinal).ToList();
        if (Environment.GetEnvironmentVariable(UpdateSwitch) == "1")
        {
            File.WriteAllText(path, string.Join('\n', actual) + "\n");
        }

        var expected = File.ReadAllLines(path);
        var changes = expected
            .Except(actual)
            .Select(line => "- " + line)
            .Concat(actual.Except(expected).Select(line => "+ " + line))
            .ToList();
        Assert.True(
            changes.Count == 0,
            $"""
            {path} differs. A lost line breaks users' code, and a new one may clash with it.
            To accept the change, run this test with {UpdateSwitch}=1.
            {string.Join('\n', changes)}
            """
        );
    }
}

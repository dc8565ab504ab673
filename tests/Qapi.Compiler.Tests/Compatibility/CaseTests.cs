namespace Qapi.Compiler.Tests;

/// <summary>A common member that moves into some of a union's branches.</summary>
public sealed class CaseTests
{
    private const string Sent = "{ 'command': 'add', 'data': { 'disk': 'Disk' } }\n";

    private const string Old = """
        { 'enum': 'Kind', 'data': [ 'file', 'net', 'ram' ] }
        { 'struct': 'Disk', 'data': { 'kind': 'Kind', 'path': 'str' } }

        """;

    [Theory]
    [InlineData("'file': 'Path', 'net': 'Path'", " for kind=ram", "")]
    [InlineData("'file': 'Path'", " for kind=ram", "warning 710, error 702")]
    [InlineData("'file': 'Path'", " for kind=net, kind=ram", "")]
    [InlineData("'file': 'Path'", "", "")]
    public void A_line_accepts_just_the_cases_that_it_names(string branches, string cases, string verdicts)
    {
        var accepted = $"# file: schema.accepted.txt\nmember 'path' of 'Disk' was removed{cases}";

        var found = Pair.Verdicts(Old + Sent + accepted, Union("'file', 'net', 'ram'", branches) + Sent);

        Assert.Equal(verdicts.Split(", ").Order(), found.Split(", ").Order());
    }

    private static string Union(string kinds, string branches) =>
        $$"""
            { 'enum': 'Kind', 'data': [ {{kinds}} ] }
            { 'struct': 'Path', 'data': { 'path': 'str' } }
            { 'struct': 'Paths', 'data': { 'path': [ 'str' ] } }
            { 'union': 'Disk', 'base': { 'kind': 'Kind' }, 'discriminator': 'kind', 'data': { {{branches}} } }

            """;
}

namespace Qapi.Compiler.Tests;

/// <summary>A common member that moves into some of a union's branches.</summary>
public sealed class CaseTests
{
    private const string Sent = "{ 'command': 'add', 'data': { 'disk': 'Disk' } }\n";
    private const string Received = "{ 'command': 'get', 'returns': 'Disk' }\n";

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

    [Theory]
    [InlineData(Received, "", "warning 702")]
    [InlineData(Received, ", 'tape': 'Paths'", "warning 706")]
    [InlineData(Received, ", 'tape': 'Path'", "")]
    [InlineData(Sent, "", "")]
    public void A_new_value_should_have_the_members_that_clients_always_got(string use, string tape, string verdict)
    {
        var now = Union("'file', 'net', 'ram', 'tape'", "'file': 'Path', 'net': 'Path', 'ram': 'Path'" + tape);
        var union = Union("'file', 'net', 'ram'", "'file': 'Rest'").Replace("'Kind' }", "'Kind', 'path': 'str' }");

        Assert.Equal(verdict, Pair.Verdicts(Old + use, now + use));
        Assert.Equal(verdict, Pair.Verdicts(union + "{ 'struct': 'Rest', 'data': {} }" + use, now + use));
    }

    private static string Union(string kinds, string branches) =>
        $$"""
            { 'enum': 'Kind', 'data': [ {{kinds}} ] }
            { 'struct': 'Path', 'data': { 'path': 'str' } }
            { 'struct': 'Paths', 'data': { 'path': [ 'str' ] } }
            { 'union': 'Disk', 'base': { 'kind': 'Kind' }, 'discriminator': 'kind', 'data': { {{branches}} } }

            """;
}

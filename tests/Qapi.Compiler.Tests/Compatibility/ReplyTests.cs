using Qapi.Client;

namespace Qapi.Compiler.Tests;

/// <summary>A saved reply to query-qmp-schema as the baseline.</summary>
public sealed class ReplyTests
{
    private const string List = """
        [ { "name": "brew", "meta-type": "command", "arg-type": "1", "ret-type": "0" },
          { "name": "0", "meta-type": "object", "members": [] },
          { "name": "1", "meta-type": "object", "tag": "tea",
            "members": [ { "name": "tea", "type": "2" }, { "name": "cups", "type": "[int]", "default": null } ],
            "variants": [ { "case": "green", "type": "3" }, { "case": "black", "type": "0" } ] },
          { "name": "[int]", "meta-type": "array", "element-type": "int" },
          { "name": "2", "meta-type": "enum", "values": [ "green", "black" ] },
          { "name": "3", "meta-type": "object", "members": [ { "name": "heat", "type": "int" } ] },
          { "name": "int", "meta-type": "builtin", "json-type": "int" } ]
        """;

    private const string Schema = """
        { 'enum': 'Tea', 'data': [ 'green', 'black', { 'name': 'mate', 'if': 'MATE' } ] }
        { 'struct': 'Green', 'data': { 'heat': 'uint8' } }
        { 'union': 'Order', 'base': { 'tea': 'Tea', '*cups': [ 'size' ] }, 'discriminator': 'tea', 'data': { 'green': 'Green' } }
        { 'command': 'brew', 'data': 'Order', 'boxed': true, 'allow-preconfig': true }
        { 'command': 'froth', 'if': 'MILK' }
        """;

    [Theory]
    [InlineData(List)]
    [InlineData($$"""{"return": {{List}}, "id": "x"}""")]
    [InlineData($$$"""{"QMP": {"capabilities": []}} {"return": {}} {"return": {{{List}}}}""")]
    public void What_a_reply_hides_makes_no_difference(string reply)
    {
        Assert.Equal("", Pair.Verdicts(reply, Schema));
        Assert.Equal("", Pair.Verdicts(reply, Schema, Pair.Options with { BaselineRole = BaselineRole.Earlier }));
    }

    [Fact]
    public void A_reply_is_the_server_that_the_schemas_clients_must_work_with()
    {
        var schema =
            Schema.Replace("'heat': 'uint8'", "'heat': 'uint8', [|'*time'|]: 'int'") + "{ 'command': [|'pour'|] }";

        var found = Source.Expect(Pair.Join(List, schema), Pair.Options, 702, 701);

        Assert.StartsWith(
            "member 'time' of 'Green' is not on the server, so clients that send it are refused (at brew arguments<tea=green>.time)",
            found[0].Message
        );
        Assert.Equal("baseline.json:8:13", Assert.Single(found[0].Notes).Location.ToString());
        Assert.Equal("", Pair.Verdicts(List, schema, Pair.Options with { BaselineRole = BaselineRole.Earlier }));
    }

    [Fact]
    public void A_reply_may_stand_for_an_earlier_version() =>
        Assert.StartsWith(
            "value 'black' of 'Tea' was removed",
            Assert
                .Single(
                    Pair.Compare(
                        List,
                        Schema.Replace("'black', ", ""),
                        Pair.Options with
                        {
                            BaselineRole = BaselineRole.Earlier,
                        }
                    )
                )
                .Message
        );

    [Fact]
    public void An_alternate_whose_branches_were_all_built_out_takes_nothing()
    {
        var reply = List.Replace("\"builtin\", \"json-type\": \"int\"", "\"alternate\", \"members\": []");

        Assert.Contains("is uint8 here, and nothing on the server", Pair.Compare(reply, Schema)[0].Message);
    }

    [Fact]
    public void A_command_in_Only_is_needed_whatever_its_condition() =>
        Assert.Equal("error 701", Pair.Verdicts(List, Schema, Pair.Options with { Only = ["froth"] }));

    [Theory]
    [InlineData("\"json-type\": \"int\" } ]", "\"json-ty", 711)]
    [InlineData("\"arg-type\": \"1\"", "\"arg-type\": \"9\"", 711)]
    [InlineData("\"arg-type\": \"1\"", "\"arg-type\": 1", 711)]
    [InlineData("\"tag\": \"tea\"", "\"tag\": \"cups\"", 711)]
    [InlineData("\"element-type\": \"int\"", "\"element-type\": \"[int]\"", 711)]
    [InlineData("\"heat\"", "\"`<b>`\"", 711)]
    [InlineData("\"cups\"", "\"tea\"", 711)]
    [InlineData("\"type\": \"3\"", "\"type\": \"1\"", 404)]
    [InlineData("\"type\": \"3\"", "\"type\": \"int\"", 403)]
    [InlineData(List, "{\"error\": {\"class\": \"CommandNotFound\"}}", 711)]
    public void A_damaged_reply_gives_one_error_in_its_file(string right, string wrong, int code)
    {
        var error = Assert.Single(Pair.Compare(List.Replace(right, wrong), Schema));

        Assert.Equal(($"QAPI0{code}", Pair.Baseline), (error.Code, error.Location!.Path));
    }

    [Theory]
    [MemberData(nameof(PropertyTests.Seeds), MemberType = typeof(PropertyTests))]
    public void A_mutated_reply_never_throws(int seed)
    {
        var random = new RandomSchema(seed);

        Assert.All(
            Enumerable
                .Range(0, 200)
                .SelectMany(_ =>
                    Pair.Compare(random.Mutate(List), Schema, Pair.Options with { ChangeReport = ["c.json"] })
                ),
            found => Assert.NotNull(found.Location)
        );
    }

    [SkippableFact]
    public async Task The_installed_QEMU_serves_old_commands_and_not_one_that_it_never_had()
    {
        using var server = ServerProcess.OfQemu();
        await using var qemu = await QmpConnection.ConnectAsync(server.EndPoint);
        var reply = (await qemu.ExecuteAsync("query-qmp-schema")).GetRawText();
        const string Client = """
            { 'struct': 'Status', 'data': { 'running': 'bool', 'status': 'str' } }
            { 'command': 'query-status', 'returns': 'Status' }
            { 'command': 'human-monitor-command', 'data': { 'command-line': 'str' }, 'returns': 'str' }
            { 'event': 'STOP' }
            { 'command': [|'brew'|] }
            """;

        Source.Expect(Pair.Join(reply, Client), Pair.Options with { Dialect = Dialect.Legacy }, 701);
    }
}

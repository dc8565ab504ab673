using System.Text.Json;
using Qapi.Client.Testing;

namespace Qapi.Client.Tests;

public sealed class ExactReadingTests
{
    [Theory]
    [MemberData(nameof(ValueTests.Bundles), MemberType = typeof(ValueTests))]
    [InlineData("{'hidden':1,'moods':['secret','retro'],'scalars':{'u64':-1,'kind':'qdict'}}")]
    [InlineData("{'anything':[{'a':{'a':1}},{'a':2}]}")]
    public void What_the_schema_allows_is_read(string json)
    {
        var expected = $"{ValueTests.Parse<Bundle>(json)}";

        Assert.Equal(expected, $"{QapiJson.ParseExact<Bundle>(Quoted(json))}");
        Assert.Equal(expected, $"{QapiJson.ReadExact<Bundle>(JsonElement.Parse(Quoted(json)))}");
    }

    [Theory]
    [InlineData("{'scalar':{}}", "'scalar' is unknown (did you mean 'scalars'?).")]
    [InlineData("{'scalars':{},'scalar':{}}", "'scalar' is unknown.")]
    [InlineData("{'empty':{'a':1}}", "'empty.a' is unknown.")]
    [InlineData("{'moods':['calm','Wild']}", "'moods[1]' is 'Wild', which its enum lacks (did you mean 'wild'?).")]
    [InlineData(
        "{'moods':['calm wild']}",
        "'moods[0]' is 'calm wild', which its enum lacks (it has 'calm', 'wild', '3rd', 'retro', 'secret')."
    )]
    [InlineData(
        "{'shape':{'form':'cirle'}}",
        "'shape.form' is 'cirle', which its enum lacks (did you mean 'circle'?)."
    )]
    [InlineData("{'shape':{}}", "'shape.form' is missing.")]
    [InlineData("{'shape':{'form':'circle'}}", "'shape.radius' is missing.")]
    [InlineData("{'shape':{'form':'dot','radius':1}}", "'shape.radius' is unknown.")]
    [InlineData("{'shape':{'form':'solid','material':'wood','tint':'calm'}}", "'shape.tint' is unknown.")]
    [InlineData(
        "{'shape':{'form':'solid','material':'wood','lable':''}}",
        "'shape.lable' is unknown (did you mean 'label'?)."
    )]
    [InlineData(
        "{'shape':{'form':'solid','material':'steel'}}",
        "'shape.material' is 'steel', which its enum lacks (it has 'wood', 'glass')."
    )]
    [InlineData(
        "{'refs':[null,{'form':'group','shapes':[{'form':'dot'},{'form':'dot','x':0}]}]}",
        "'refs[1].shapes[1].x' is unknown."
    )]
    [InlineData("{'amount':'clam'}", "'amount' is 'clam', which its enum lacks (did you mean 'calm'?).")]
    [InlineData("{'payload':{'type':'circle','data':{'radius':1,'x':0}}}", "'payload.data.x' is unknown.")]
    [InlineData("{'scalars':{'flag':true,'fl\\u0061g':true}}", "'scalars.flag' is there twice.")]
    [InlineData("{'anything':[[{'a':1,'a':1}]]}", "'anything[0][0].a' is there twice.")]
    [InlineData("{'anything':['\\ud800']}", "'anything[0]' is not valid Unicode.")]
    [InlineData("{'anything':[{'\\ud800':1}]}", "'anything[0]' has a key that is not valid Unicode.")]
    [InlineData(
        "{'scalars':{'text':'\\uffff'}}",
        "'scalars.text' holds U+FFFF, which is no character, and which a server refuses."
    )]
    [InlineData("{'scalars':{'real':null}}", "'scalars.real' is null, but must be a number.")]
    [InlineData("{'inner':null}", "'inner' is null, but must be an object.")]
    [InlineData("{'numbers':null}", "'numbers' is null, but must be an array.")]
    [InlineData("{'scalars':{'i8':128}}", "'scalars.i8' is 128, but must be an integer from -128 to 127.")]
    [InlineData("{'scalars':{'u8':1.0}}", "'scalars.u8' is 1.0, but must be an integer from 0 to 255.")]
    public void What_it_does_not_allow_is_refused_with_its_path(string json, string message)
    {
        var error = Assert.Throws<QapiFormatException>(() => QapiJson.ParseExact<Bundle>(Quoted(json)));

        Assert.Equal(("In the JSON, " + message, message.Split('\'')[1]), (error.Message, error.Path));
    }

    [Fact]
    public void An_enum_without_values_takes_none() =>
        Assert.Throws<QapiFormatException>(() => QapiJson.ParseExact<Nothing>("\"\""));

    [Fact]
    public void Strict_reading_still_takes_unknown_values_and_repeated_members() =>
        Assert.Equal(
            Quoted("{'real':null,'mood':'clam'}"),
            $"{QapiJson.ParseStrict<Scalars>(Quoted("{'mood':'calm','mood':'clam','real':null}"))}"
        );

    [Fact]
    public void Nesting_ends_where_a_servers_does()
    {
        static string Nested(int depth) =>
            string.Concat(Enumerable.Repeat("{\"inner\":", depth - 1)) + "{}" + new string('}', depth - 1);
        var tooDeep = JsonElement.Parse(Nested(1025), new() { MaxDepth = 2000 });

        Assert.Equal(Nested(1024), $"{QapiJson.ParseExact<Bundle>(Nested(1024))}");
        Assert.Contains(
            "1024 levels",
            Assert.Throws<QapiFormatException>(() => QapiJson.ReadExact<Bundle>(tooDeep)).Message
        );
    }

    [Fact]
    public void An_enum_of_an_earlier_release_is_not_taken_unchecked()
    {
        var type = QapiType.ListOf(QapiType.Of<EarlierEnum>());

        Assert.Equal([new("a")], QapiJson.ParseStrict("[\"a\"]", type));
        Assert.Throws<NotSupportedException>(() => QapiJson.ParseExact("[\"a\"]", type));
    }

    [Theory]
    [InlineData("{'execute':'add','arguments':{'b':2,'a':1},'id':{'x':null}}", "add {'b':2,'a':1}")]
    [InlineData("{'execute':'echo-shape','arguments':{'form':'dot'}}", "echo-shape {'form':'dot'}")]
    [InlineData("{'execute':'echo'}", "echo")]
    [InlineData("{'execute':'raw','arguments':{'driver':'d','mac':1}}", "raw {'driver':'d','mac':1}")]
    [InlineData("{'execute':'ping','arguments':{}}", "ping")]
    [InlineData("{'exec-oob':'ping'}", "ping")]
    public async Task A_request_that_was_read_is_sent_as_it_was_written(string request, string received)
    {
        using var server = new FakeQmpServer();
        await using var qmp = await server.ConnectAsync();
        server.On(received.Split(' ')[0]);
        QapiCommand command;
        using (var document = JsonDocument.Parse(Quoted(request)))
        {
            command = QapiCommands.RequestReader.Read(document.RootElement);
        }

        await qmp.ExecuteAsync(command);

        var sent = Assert.Single(server.Requests);
        Assert.Equal((Quoted(received), request.Contains("exec-oob")), ($"{sent}", sent.IsOutOfBand));
    }

    [Fact]
    public void A_command_knows_whether_it_is_answered() =>
        Assert.Equal(
            [false, true],
            new[] { "silent", "quit" }.Select(name => QapiCommands.RequestReader.Parse(name, "{}").HasSuccessResponse)
        );

    [Theory]
    [InlineData("[]", "the value is an array, but must be an object.")]
    [InlineData("{}", "'execute' is missing.")]
    [InlineData("{'exceute':'ping'}", "'exceute' is unknown (did you mean 'execute'?).")]
    [InlineData("{'execute':null}", "'execute' is null, but must be a string.")]
    [InlineData(
        "{'execute':'echo_shape'}",
        "'execute' is 'echo_shape', which is no command (did you mean 'echo-shape'?)."
    )]
    [InlineData("{'execute':'TICK'}", "'execute' is 'TICK', which is no command.")]
    [InlineData("{'exec-oob':'quit'}", "'exec-oob' is not allowed for 'quit'.")]
    [InlineData("{'exec-oob':'ping','execute':'ping'}", "'exec-oob' cannot stand beside 'execute'.")]
    [InlineData("{'execute':'ping','arguments':null}", "'arguments' is null, but must be an object.")]
    [InlineData("{'execute':'ping','arguments':{'a':1}}", "'arguments.a' is unknown.")]
    [InlineData("{'execute':'add'}", "'arguments.a' is missing.")]
    [InlineData("{'execute':'raw','arguments':{'mac':1}}", "'arguments.driver' is missing.")]
    [InlineData(
        "{'execute':'silent','arguments':{'fial':true}}",
        "'arguments.fial' is unknown (did you mean 'fail'?)."
    )]
    [InlineData("{'execute':'echo','arguments':{'mods':[]}}", "'arguments.mods' is unknown (did you mean 'moods'?).")]
    [InlineData(
        "{'execute':'echo-shape','arguments':{'form':'solid','material':'wood','x':1}}",
        "'arguments.x' is unknown."
    )]
    public void A_faulty_request_is_refused(string request, string message) =>
        Assert.Equal(
            "In the request, " + message,
            Assert.Throws<QapiFormatException>(() => QapiCommands.RequestReader.Parse(Quoted(request))).Message
        );

    [Theory]
    [InlineData("add", "{'a':1,'b':1,'c':1}", "In the arguments of 'add', 'c' is unknown.")]
    [InlineData("ad", "{}", "In the command's name, the value is 'ad', which is no command (did you mean 'add'?).")]
    public void Faulty_arguments_are_refused(string command, string arguments, string message) =>
        Assert.Equal(
            message,
            Assert
                .Throws<QapiFormatException>(() => QapiCommands.RequestReader.Parse(command, Quoted(arguments)))
                .Message
        );

    [Fact]
    public void Text_that_is_not_Unicode_is_not_JSON()
    {
        var text = Quoted("{'execute':'\uD800'}");

        Assert.Throws<JsonException>(() => QapiCommands.RequestReader.Parse(text));
        Assert.Throws<JsonException>(() => QapiCommands.RequestReader.Parse("ping", text));
        Assert.Throws<JsonException>(() => QapiJson.ParseExact<Bundle>(text));
        Assert.Throws<JsonException>(() => QapiJson.ParseStrict<Bundle>(text));
        Assert.Throws<JsonException>(() => QapiJson.Parse<Bundle>(text));
    }

    private static string Quoted(string json) => json.Replace('\'', '"');

    /// <summary>An enum as version 0.2.0 generated it.</summary>
    private readonly record struct EarlierEnum(string WireName) : IQapiValue<EarlierEnum>
    {
        public static EarlierEnum Read(QapiInput json) => new(json.As(QapiType.String));

        public static void Write(QapiOutput json, EarlierEnum value) => json.Value(QapiType.String, value.WireName);
    }
}

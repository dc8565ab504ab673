using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Qapi.Client.Tests.Values;

namespace Qapi.Client.Tests;

/// <summary>Events and JsonSerializer.</summary>
public sealed partial class EventJsonTests
{
    private const string Time = "'timestamp':{'seconds':1700000000,'microseconds':42}";
    private const string Tick = $"{{'event':'TICK','data':{{'number':7,'note':'n','new':[1]}},{Time}}}";

    // The names are those of the second column of events-of-0.2.0.tsv.
    private static readonly Dictionary<string, JsonSerializerOptions> Settings = new()
    {
        ["default"] = new(),
        ["web"] = new(JsonSerializerDefaults.Web),
        ["snake"] = new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        },
        ["writable"] = new() { IgnoreReadOnlyProperties = true },
        ["preserve"] = new() { ReferenceHandler = ReferenceHandler.Preserve },
        ["quoted"] = new()
        {
            NumberHandling = JsonNumberHandling.WriteAsString | JsonNumberHandling.AllowReadingFromString,
        },
    };

    [Theory]
    [InlineData(Tick, typeof(TickEvent))]
    [InlineData($"{{'event':'TICK','data':{{}},{Time}}}", typeof(TickEvent))]
    [InlineData("{'event':'TICK'}", typeof(TickEvent))]
    [InlineData(
        "{'event':'BARE','timestamp':{'seconds':-1,'microseconds':-1},'__org.example_vm':1}",
        typeof(BareEvent)
    )]
    [InlineData("{'event':'BARE','data':{'new':null}}", typeof(BareEvent))]
    [InlineData("{'event':'DRAWN','data':{'form':'solid','material':'wood'}}", typeof(DrawnEvent))]
    [InlineData(
        "{'event':'RELAYED','data':{'event':'STOP','none':null,'value':null,'ref':null}}",
        typeof(RelayedEvent)
    )]
    [InlineData("{'event':'NEWER','data':[1]}", typeof(QapiEvent))]
    public async Task An_event_is_written_as_it_came_and_read_back(string message, Type type)
    {
        using var peer = new Peer();
        await using var qmp = await peer.QmpAsync();
        using var all = qmp.Subscribe();
        await peer.SendAsync(message);
        var plain = await all.NextAsync();
        var typed = (QapiEvent?)plain.As<TickEvent>() ?? plain.As<BareEvent>();
        typed ??= (QapiEvent?)plain.As<DrawnEvent>() ?? plain.As<RelayedEvent>() ?? plain;

        Assert.All(Settings.Values, options =>
        {
            var back = (QapiEvent)JsonSerializer.Deserialize(Quoted(message), type, options)!;

            AssertJson(message, JsonSerializer.Serialize(plain, options));
            AssertJson(message, JsonSerializer.Serialize(typed, options));
            AssertJson(message, JsonSerializer.Serialize(typed, type, options));
            AssertJson(message, JsonSerializer.Serialize(back, type, options));
            Assert.Equal((type, $"{plain}", plain.EventTime), (back.GetType(), $"{back}", back.EventTime));
        });
    }

    [Fact]
    public void An_event_that_the_program_made_or_changed_is_written_with_its_properties()
    {
        QapiEvent?[] events =
        [
            new TickEvent { Number = 5 },
            new BareEvent(),
            new DrawnEvent { Data = new Shape.Dot() },
            Read<TickEvent>(Tick) with
            {
                Number = 8,
                Note = null,
            },
            Read<TickEvent>("{'event':'TICK'}") with
            {
                Number = 0,
            },
            null,
        ];

        AssertJson(
            $$$"""
            [{'event':'TICK','data':{'number':5}}, {'event':'BARE'}, {'event':'DRAWN','data':{'form':'dot'}},
             {'event':'TICK','data':{'number':8,'new':[1]},{{{Time}}}}, {'event':'TICK','data':{'number':0}}, null]
            """,
            JsonSerializer.Serialize(events)
        );
    }

    [Fact]
    public void An_event_that_the_program_made_has_its_name_and_data()
    {
        QapiEvent tick = new TickEvent { Number = 5 };

        Assert.Equal(("TICK", Quoted("{'number':5}")), (tick.EventName, $"{tick.EventData}"));
        Assert.Equal(Quoted("TICK {'number':5}"), $"{tick}");
        Assert.Equal(new TickEvent { Number = 5 }, tick.As<TickEvent>());
        Assert.Equal(5, tick.As<OtherTick>()!.Number);
        Assert.Null(tick.As<BareEvent>());
        Assert.Equal(("BARE", null), ($"{new BareEvent()}", new BareEvent().EventData));
        Assert.Equal("DRAWN", $"{new DrawnEvent { Data = null! }}");
    }

    [Fact]
    public void A_changed_event_has_its_new_data_and_its_old_time()
    {
        var tick = Read<TickEvent>(Tick);

        var changed = tick with { Number = 8, Note = null };

        Assert.Equal(Quoted("TICK {'number':8,'new':[1]}"), $"{changed}");
        Assert.Equal(8, changed.EventData!.Value.GetProperty("number").GetInt32());
        Assert.Equal(changed, changed.As<TickEvent>());
        var other = changed.As<OtherTick>()!;
        Assert.Equal((8, $"{changed}", tick.EventTime), (other.Number, $"{other}", other.EventTime));
        Assert.Equal(7, tick.As<TickEvent>()!.Number);
    }

    [Fact]
    public void An_unchanged_copy_is_equal_and_has_the_data_as_it_came()
    {
        var tick = Read<TickEvent>("{'event':'TICK','data':{'note': 'é', 'number': 7}}");

        var copy = tick with { Number = 8 } with { Number = 7 };

        Assert.Equal((tick, tick.GetHashCode()), (copy, copy.GetHashCode()));
        Assert.All([tick, copy], each => Assert.Equal(Quoted("TICK {'note': 'é', 'number': 7}"), $"{each}"));
    }

    [Fact]
    public void A_generated_context_reads_and_writes_events()
    {
        var json = Quoted($"{{'last':{Tick},'all':[{Tick},{{'event':'BARE'}}]}}");

        var journal = JsonSerializer.Deserialize(json, JournalContext.Default.Journal)!;

        Assert.Equal((7, "TICK"), (journal.Last.Number, journal.Last.EventName));
        Assert.Equal("n", journal.All[0].As<TickEvent>()!.Note);
        Assert.Equal(json, JsonSerializer.Serialize(journal, JournalContext.Default.Journal));
    }

    [Theory]
    [InlineData("{'event':'BARE'}", typeof(TickEvent), "the event 'BARE', not 'TICK'")]
    [InlineData("{'EventName':'BARE'}", typeof(TickEvent), "the event 'BARE', not 'TICK'")]
    [InlineData("{'event':'TICK','data':{'number':'7'}}", typeof(TickEvent), "'number' is a string")]
    [InlineData("{'Number':true}", typeof(TickEvent), "'number' is true")]
    [InlineData("{'return':{}}", typeof(TickEvent), "nor the property 'Number'")]
    [InlineData("{'return':{}}", typeof(DrawnEvent), "nor the property 'Data'")]
    [InlineData("{'return':{}}", typeof(BareEvent), "nor any of its properties")]
    [InlineData("{'vm':'a','e':{'event':'TICK'}}", typeof(BareEvent), "nor any of its properties")]
    [InlineData("[]", typeof(BareEvent), "is an object")]
    [InlineData("{'return':{}}", typeof(QapiEvent), "its name in \"event\"")]
    [InlineData("{'event':1}", typeof(QapiEvent), "its name in \"event\"")]
    [InlineData("'STOP'", typeof(QapiEvent), "is an object")]
    public void What_is_not_that_event_is_refused(string json, Type type, string reason) =>
        Assert.Contains(
            reason,
            Assert.Throws<JsonException>(() => JsonSerializer.Deserialize(Quoted(json), type)).Message
        );

    [Theory]
    [InlineData("plain-bare", typeof(BareEvent), "{'event':'BARE'}")]
    [InlineData("tick", typeof(TickEvent), "{'event':'TICK','data':{'number':7,'note':'n','new':[1]}}")]
    [InlineData("changed-tick", typeof(TickEvent), "{'event':'TICK','data':{'number':8,'note':'n','new':[1]}}")]
    [InlineData("made-tick", typeof(TickEvent), "{'event':'TICK','data':{'number':5}}")]
    [InlineData("drawn", typeof(DrawnEvent), "{'event':'DRAWN','data':{'form':'circle','radius':3}}")]
    [InlineData("made-drawn", typeof(DrawnEvent), "{'event':'DRAWN','data':{'form':'dot'}}")]
    [InlineData(
        "made-relayed",
        typeof(RelayedEvent),
        "{'event':'RELAYED','data':{'event':'STOP','node-name':'n','ref':'r','ids':[1]}}"
    )]
    public void A_generated_event_that_the_last_release_stored_is_read(string name, Type type, string message) =>
        Assert.All(Settings, setting =>
        {
            var read = JsonSerializer.Deserialize(Stored(name, setting.Key), type, setting.Value);

            var written = JsonSerializer.SerializeToNode(read)!.AsObject();
            written.Remove("timestamp");
            AssertJson(message, written.ToJsonString());
        });

    [Theory]
    [InlineData("plain-tick")]
    [InlineData("tick")]
    [InlineData("tick-as-plain")]
    public void A_stored_event_has_its_name_number_time_and_data_under_any_options(string name) =>
        Assert.All(Settings.Keys.Except(["writable"]), setting =>
        {
            var plain = Read<QapiEvent>(Stored(name, setting));
            var typed = JsonSerializer.Deserialize(Stored(name, setting), JournalContext.Default.TickEvent)!;

            Assert.All([plain.As<TickEvent>()!, typed], tick =>
            {
                Assert.Equal(("TICK", 1, 7, "n"), (tick.EventName, tick.EventNumber, tick.Number, tick.Note));
                Assert.Equal("2026-12-24T22:53:26.3316570+00:00", $"{tick.EventTime:O}");
                Assert.Equal(["new"], tick.AdditionalMembers.Keys);
            });
        });

    [Fact]
    public void A_stored_event_keeps_null_absent_and_missing_apart() =>
        Assert.All(Settings.Keys.Except(["writable"]), setting =>
        {
            Assert.True(
                Read<RelayedEvent>(Stored("relayed", setting))
                    is { Event: "STOP", None: not null, Ref: Target.None, Value: null, Data: null, Ids: [1] }
            );
            Assert.Equal("RELAYED", Read<QapiEvent>(Stored("relayed", setting)).EventName);
            Assert.Equal(["number"], Read<TickEvent>(Stored("empty-tick", setting)).MissingMembers);
        });

    /// <summary>What a program built on version 0.2.0 got from JsonSerializer.</summary>
    private static string Stored(string name, string setting) =>
        File.ReadLines(Repository.PathOf("tests/Qapi.Client.Tests/events-of-0.2.0.tsv"))
            .Select(line => line.Split('\t'))
            .Single(row => row[0] == name && row[1] == setting)[2];

    private static T Read<T>(string json) => JsonSerializer.Deserialize<T>(Quoted(json))!;

    private static string Quoted(string json) => json.Replace('\'', '"');

    private static void AssertJson(string expected, string actual) =>
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(Quoted(expected)), JsonNode.Parse(actual)), actual);

    /// <summary>The same event from another schema.</summary>
    private sealed record OtherTick(long Number) : QapiEvent, IQapiEvent<OtherTick>
    {
        public static string WireName => "TICK";

        public static OtherTick Read(QapiInput json) => new(json.As(QapiType.Any).GetProperty("number").GetInt64());
    }

    private sealed record Journal(TickEvent Last, List<QapiEvent> All);

    [JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
    [JsonSerializable(typeof(Journal))]
    private sealed partial class JournalContext : JsonSerializerContext;
}

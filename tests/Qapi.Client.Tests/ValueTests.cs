using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Qapi.Client.Tests;

public sealed partial class ValueTests
{
    public static TheoryData<string> Bundles =>
        [
            "{}",
            "{'scalars':{'text':'é','real':0.5,'flag':false,'mood':'3rd','whatever':null,'none':null,'i8':-128,'u64':18446744073709551615}}",
            "{'shape':{'label':'l','form':'group','shapes':[{'form':'dot'},{'form':'solid','material':'glass','tint':'wild'}]}}",
            "{'refs':['n',{'form':'circle','radius':1},[1,2],[],null,true],'anything':[null,{'a':1}],'nulls':[null]}",
            "{'payload':{'type':'words','data':['w']},'empty':{},'numbers':[],'amount':1.5}",
            "{'awkward':{'default':1,'awkward':2,'equals':3,'__org.example_extra':4}}",
        ];

    [Theory]
    [MemberData(nameof(Bundles))]
    [InlineData("{'new':[1],'scalars':{'mood':'smug','newer':null}}")]
    [InlineData("{'shape':{'sides':5,'form':'polygon'}}")]
    [InlineData("{'shape':{'form':'solid','material':'steel','grade':2}}")]
    [InlineData("{'shape':{}}")]
    [InlineData("{'shape':{'form':'circle'},'payload':{'type':'circle'}}")]
    [InlineData("{'shape':{'form':'solid'}}")]
    [InlineData("{'shape':{'form':'solid','material':'glass','new':1}}")]
    public void A_value_is_written_back_as_it_was_read(string json) =>
        Assert.True(
            JsonNode.DeepEquals(JsonNode.Parse(Quoted(json)), JsonNode.Parse($"{Parse<Bundle>(json)}")),
            $"{Parse<Bundle>(json)}"
        );

    [Fact]
    public void Unions_and_alternates_suit_pattern_matching()
    {
        Assert.True(
            Parse<Shape>("{'radius':3,'label':'last','form':'circle'}") is Shape.Circle { Radius: 3, Label: "last" }
        );
        Assert.True(Parse<Shape>("{'form':'dot'}") is Shape.Dot { Label: null, Form.WireName: Form.WireNames.Dot });
        Assert.True(Parse<Shape>("{'form':'solid','material':'wood'}") is Shape.Solid { Value: Solid.Wood });
        Assert.True(Parse<ShapeRef>("[7]") is ShapeRef.Many([7]));
        Assert.True(Parse<Amount>("127") is Amount.Whole(127));
        Assert.True(Parse<Amount>("128") is Amount.Fraction(128));
        Assert.Equal(new ShapeRef.Name("n"), (ShapeRef)"n");
        Assert.Equal(new Shape.Circle { Radius = 3 }, Parse<Shape>("{'form':'circle','radius':3}"));
    }

    [Fact]
    public void Absent_is_not_null()
    {
        var (absent, nulls) = (
            Parse<Bundle>("{'scalars':{}}"),
            Parse<Bundle>("{'scalars':{'whatever':null,'none':null},'ref':null}")
        );

        Assert.True(absent is { Ref: null, Numbers: null, Scalars: { Whatever: null, None: null } });
        Assert.True(
            nulls is { Ref: ShapeRef.None, Scalars: { Whatever.ValueKind: JsonValueKind.Null, None: not null } }
        );
        Assert.Equal("{}", $"{new Bundle { Ref = (string?)null }}");
    }

    [Fact]
    public void What_the_schema_lacks_stays_reachable()
    {
        var shape = Assert.IsType<Shape.Unknown>(Parse<Shape>("{'form':'polygon','sides':5,'label':'l'}"));

        Assert.Equal(("polygon", false, "l"), (shape.Form.WireName, shape.Form.IsKnown, shape.Label));
        Assert.Equal(5, Assert.Single(shape.AdditionalMembers, member => member.Key == "sides").Value.GetInt32());
        Assert.True(Mood.Calm.IsKnown);
    }

    [Fact]
    public void A_missing_mandatory_member_is_empty_and_noted()
    {
        var group = Assert.IsType<Shape.Group>(Parse<Shape>("{'form':'group'}"));

        Assert.Empty(group.Shapes);
        Assert.Equal(["shapes"], group.MissingMembers);
        Assert.Equal(["form"], Assert.IsType<Shape.Unknown>(Parse<Shape>("{}")).MissingMembers);
        Assert.True(Parse<Payload>("{'type':'circle'}") is Payload.Circle { Data.Radius: 0 });
    }

    [Fact]
    public void A_missing_member_is_written_once_it_is_set_even_to_its_empty_value()
    {
        var read = Parse<Circle>("{}");

        var set = read with { Radius = 0 };

        Assert.Equal(("{}", Quoted("{'radius':0}")), ($"{read}", $"{set}"));
        Assert.Equal(["radius"], read.MissingMembers);
        Assert.Equal(new Circle { Radius = 0 }, set);
        Assert.Equal(
            Quoted("{'label':'l','form':'circle'}"),
            $"{Parse<Shape>("{'form':'circle'}") with { Label = "l" }}"
        );
    }

    [Theory]
    [InlineData("{'shape':{}}", "shape.form")]
    [InlineData("{'refs':[{'form':'circle'}]}", "refs[0].radius")]
    [InlineData("{'inner':{'shape':{'form':'solid','material':'glass'}}}", "inner.shape.tint")]
    public void Strict_reading_refuses_a_missing_member(string json, string path)
    {
        var error = Assert.Throws<QapiFormatException>(() => QapiJson.ParseStrict<Bundle>(Quoted(json)));

        Assert.Equal($"In the JSON, '{path}' is missing.", error.Message);
    }

    [Fact]
    public void Strict_reading_takes_what_is_unknown_optional_or_conditional() =>
        Assert.Equal(Quoted("{'new':1}"), $"{QapiJson.ParseStrict<Bundle>(Quoted("{'new':1}"))}");

    [Fact]
    public void Plain_values_become_any()
    {
        JsonElement[] values =
        [
            QapiJson.ToElement(-2),
            QapiJson.ToElement((ushort)3),
            QapiJson.ToElement(ulong.MaxValue),
            QapiJson.ToElement(0.5f),
            QapiJson.ToElement("s"),
            QapiJson.ToElement(true),
            QapiJson.ToElement(null),
            QapiJson.ToElement(new JsonArray(1)),
            QapiJson.ToElement(Mood.Calm),
        ];

        Assert.Equal(
            Quoted("{'anything':[-2,3,18446744073709551615,0.5,'s',true,null,[1],'calm']}"),
            $"{new Bundle { Anything = values }}"
        );
    }

    [Theory]
    [InlineData("{'inner':{'scalars':{'u8':256}}}", "inner.scalars.u8", "is 256, but must be an integer from 0 to 255")]
    [InlineData("{'scalars':{'u32':-1}}", "scalars.u32", "from 0 to 4294967295")]
    [InlineData("{'scalars':{'i64':1.5}}", "scalars.i64", "an integer")]
    [InlineData("{'scalars':{'real':1e999}}", "scalars.real", "a finite number")]
    [InlineData("{'scalars':{'text':null}}", "scalars.text", "is null, but must be a string")]
    [InlineData(@"{'scalars':{'text':'\ud800'}}", "scalars.text", "not valid Unicode")]
    [InlineData(@"{'scalars':{'\ud800':1}}", "scalars", "not valid Unicode")]
    [InlineData("{'refs':['r',5]}", "refs[1]", "a string or an object")]
    [InlineData("{'shape':{'form':'solid','material':'glass','tint':[]}}", "shape.tint", "is an array")]
    [InlineData("[]", "", "must be an object")]
    public void A_wrong_type_gives_its_path(string json, string path, string problem)
    {
        var error = Assert.Throws<QapiFormatException>(() => Parse<Bundle>(json));

        Assert.Equal(path, error.Path);
        Assert.Contains(problem, error.Message);
    }

    [Theory]
    [InlineData("{'real':1.7976931348623157E+308}", double.MaxValue)]
    [InlineData("{'real':-1.7976931348623157E+308}", double.MinValue)]
    [InlineData("{'real':null}", double.NaN)]
    public void A_number_holds_what_a_connection_makes_of_inf_and_nan(string json, double value)
    {
        var scalars = Parse<Scalars>(json);

        Assert.Equal((value, Quoted(json)), (scalars.Real, $"{scalars}"));
    }

    [Fact]
    public void An_old_QEMUs_negative_uint64_wraps() => Assert.Equal(ulong.MaxValue, Parse<Scalars>("{'u64':-1}").U64);

    [Fact]
    public void The_deepest_value_that_QEMU_sends_fits_the_stack()
    {
        var json = string.Concat(Enumerable.Repeat("{'inner':", 1023)) + "{}" + new string('}', 1023);

        Assert.Equal(Quoted(json), $"{Parse<Bundle>(json)}");
    }

    [Fact]
    public void JsonSerializer_uses_the_wire_form()
    {
        var saved = new Saved(new Shape.Circle { Radius = 1 }, Mood.Wild, null);

        var json = JsonSerializer.Serialize(saved, SavedContext.Default.Saved);

        Assert.Equal(Quoted("{'Circle':{'form':'circle','radius':1},'Mood':'wild','Shape':null}"), json);
        Assert.Equal(saved, JsonSerializer.Deserialize(json, SavedContext.Default.Saved));
    }

    internal static T Parse<T>(string json)
        where T : IQapiValue<T> => QapiJson.Parse<T>(Quoted(json));

    private static string Quoted(string json) => json.Replace('\'', '"');

    private sealed record Saved(Shape.Circle Circle, Mood Mood, Shape? Shape);

    [JsonSerializable(typeof(Saved))]
    private sealed partial class SavedContext : JsonSerializerContext;
}

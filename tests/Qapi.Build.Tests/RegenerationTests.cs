using static Qapi.Build.Tests.TestProject;

namespace Qapi.Build.Tests;

/// <summary>A build is never stale.</summary>
public sealed class RegenerationTests : IDisposable
{
    private const string Nested = "parts/scalars.json";
    private const string NestedTypes = Output + "/parts/qapi-types-scalars.h";

    private readonly TestProject _project = WithSchema();
    private readonly TempFolder _folder;

    public RegenerationTests()
    {
        _folder = _project.Folder;
        _project.Build().Generates();
    }

    public void Dispose() => _project.Dispose();

    [Fact]
    public void An_edit_to_the_schema_or_a_nested_include_regenerates()
    {
        _folder.Replace("qapi-schema.json", "'BARE'", "'BALD'");
        _project.Build().Generates();
        Assert.Contains("qapi_event_send_bald", _folder.Read(Output + "/qapi-events.h"));

        _folder.Replace(Nested, "'calm'", "'tame'");
        _project.Build().Generates();
        Assert.Contains("MOOD_TAME", _folder.Read(NestedTypes));
    }

    [Theory]
    [InlineData(-1000)]
    [InlineData(0)]
    public void An_input_with_an_older_or_the_same_date_regenerates(int days)
    {
        var time = File.GetLastWriteTimeUtc(_folder[Nested]);
        _folder.Replace(Nested, "'calm'", "'tame'");
        File.SetLastWriteTimeUtc(_folder[Nested], time.AddDays(days));

        _project.Build().Generates();
        Assert.Contains("MOOD_TAME", _folder.Read(NestedTypes));
    }

    [Fact]
    public void An_include_is_tracked_from_when_it_is_added_until_it_is_removed()
    {
        const string Include = "{ 'include': 'extra.json' }";
        _folder.Write("extra.json", "{ 'enum': 'Extra', 'data': [ 'one' ] }");
        _folder.Write("qapi-schema.json", _folder.Read("qapi-schema.json") + Include);
        _project.Build().Generates();

        _folder.Replace("extra.json", "one", "two");
        _project.Build().Generates();
        Assert.Contains("EXTRA_TWO", _folder.Read(Output + "/qapi-types-extra.h"));

        File.Delete(_folder["extra.json"]);
        _project.Build().FailsWith("error QAPI0001", "extra.json");

        _folder.Replace("qapi-schema.json", Include, "");
        _project.Build().Generates();
        Assert.DoesNotContain(_folder.Files(Output), file => file.Contains("extra", StringComparison.Ordinal));
    }

    [Fact]
    public void Changed_metadata_and_properties_regenerate()
    {
        var introspection = Output + "/qapi-introspect.c";
        _project.Build("-p:QapiUnmask=true").Generates();
        Assert.Contains("'name':'Bundle'", _folder.Read(introspection));

        _project.Build().Generates();
        Assert.DoesNotContain("'name':'Bundle'", _folder.Read(introspection));

        _project.Property("QapiServer", "false").Build().Generates();
        Assert.False(File.Exists(_folder[introspection]));

        _project.Schema("qapi-schema.json", "Server=true").Build().Generates();
        Assert.True(File.Exists(_folder[introspection]));
    }

    [Fact]
    public void Another_version_of_the_package_regenerates()
    {
        _project.Package("Qapi.Build", Packages.NextVersion).Build().Generates();
        _project.Build().SkipsGeneration();
    }

    [Fact]
    public void Deleted_and_edited_outputs_are_restored()
    {
        var good = _folder.Contents(Output);
        File.Delete(_folder[NestedTypes]);
        _project.Build().Generates();
        Assert.Equal(good, _folder.Contents(Output));

        _folder.Write(Output + "/qapi/runtime.c", "edited");
        _project.Build().Generates();
        Assert.Equal(good, _folder.Contents(Output));
    }

    [Fact]
    public void A_failed_build_fails_again_and_keeps_the_last_good_outputs()
    {
        var good = _folder.Contents(Output);
        _folder.Replace(Nested, "'*mood': 'Mood'", "'*mood': 'Moot'");
        for (var attempt = 0; attempt < 2; attempt++)
        {
            _project
                .Build()
                .FailsWith(
                    _folder[Nested] + "(9,74,9,80): error QAPI0401",
                    "did you mean 'Mood'?",
                    "shapes.json(1,14): included from here"
                );
            Assert.Equal(good, _folder.Contents(Output));
        }

        _folder.Replace(Nested, "'Moot'", "'Mood'");
        _project.Build().Generates();
    }

    [Fact]
    public void An_unreadable_build_state_regenerates()
    {
        var state = Intermediate + "/App.state";
        var bytes = File.ReadAllBytes(_folder[state]);
        foreach (
            var damaged in new[] { bytes[..(bytes.Length / 2)], [.. bytes[..8], .. Enumerable.Repeat((byte)0xFF, 64)] }
        )
        {
            _folder.Write(state, damaged);
            _project.Build().Generates();
        }

        _project.Build().SkipsGeneration();
    }
}

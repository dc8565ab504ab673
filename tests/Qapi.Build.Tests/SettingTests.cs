using static Qapi.Build.Tests.TestProject;

namespace Qapi.Build.Tests;

public sealed class SettingTests
{
    [Fact]
    public void Warnings_obey_the_projects_settings()
    {
        using var project = Create().Schema("qapi-schema.json", "Dialect=legacy");
        project.Folder.Write("qapi-schema.json", "{ 'enum': 'Old', 'data': [ 'a', ] }");

        Assert.Contains("(1,31,1,32): warning QAPI0107", project.Build().Succeeds().Output);
        project.Build("-warnaserror").FailsWith("error QAPI0107");
        project.Build("-warnaserror").FailsWith("error QAPI0107");
        project.Build("-p:WarningsAsErrors=QAPI0107").FailsWith("error QAPI0107");
        project.Build("-p:TreatWarningsAsErrors=true").FailsWith("error QAPI0107");
        Assert.Contains(
            "warning QAPI0107",
            project.Build("-p:TreatWarningsAsErrors=true", "-p:WarningsNotAsErrors=QAPI0107").Succeeds().Output
        );
        Assert.DoesNotContain(
            "QAPI0107:",
            project.Build("-p:TreatWarningsAsErrors=true", "-p:NoWarn=QAPI0107").Succeeds().Output
        );
    }

    [Fact]
    public void Each_bad_value_gets_an_error_that_lists_the_valid_ones()
    {
        using var project = WithSchema(
            "Language=Rust",
            "Dialect=9",
            "Runtime=Mine",
            "Server=yes",
            "Access=Open",
            "Prefix=a/b"
        );

        project
            .Build()
            .FailsWith(
                "error QAPI0005: 'Rust' is not a valid Language; use 'C', 'CSharp' or 'Html'",
                "'9' is not a valid Dialect; use 'unset', '10.2', '2.7' or 'legacy'",
                "'Mine' is not a valid Runtime; use 'Bundled', 'Qemu' or 'External'",
                "'yes' is not a valid Server; use 'true' or 'false'",
                "'Open' is not a valid Access; use 'Public' or 'Internal'",
                "'a/b' is not a valid Prefix"
            );
    }

    [Fact]
    public void A_missing_schema_is_an_error_at_its_path()
    {
        using var project = Create().Schema("absent.json");

        project.Build().FailsWith(project.Folder["absent.json"] + "(1,1", "error QAPI0001", "no such file");
    }
}

namespace Qapi.Build.Tests;

/// <summary>The sample has a new project's settings: SDLCheck, ConformanceMode and a precompiled header.</summary>
public sealed class VcxprojDefaultsTests
{
    private const string Schema = @"..\schema\qapi-schema.json";

    [SkippableFact]
    public void Every_construct_compiles_under_them_and_may_be_in_the_precompiled_header()
    {
        using var project = TestProject
            .Cpp()
            .Kind("StaticLibrary")
            .Remove("QapiSchema", Schema)
            .Remove("ClCompile", @"..\server\handlers.c")
            .Remove("ClCompile", @"..\server\main.c")
            .Schema(Repository.Everything);
        project.Folder.Write("windows/pch.h", "#include \"qapi-commands.h\"\n#include \"qapi-events.h\"\n");

        var build = project.Build().Generates();

        Assert.Contains("compiling runtime.c", build.Output);
        Assert.Contains("compiling console-title.cpp", build.Output);
    }

    [SkippableFact]
    public void The_stand_in_rejects_what_they_forbid()
    {
        using var project = TestProject.Cpp().Remove("QapiSchema", Schema);
        project.Remove("ClCompile", @"..\server\handlers.c").Remove("ClCompile", @"..\server\main.c");
        project.Environment["MAKEFLAGS"] = "--keep-going";
        (string File, string Text, string Header, string Error)[] faults =
        [
            ("copy.c", "#include <string.h>\nvoid f(char *p) { strcpy(p, \"x\"); }", "NotUsing", "C4996"),
            ("minus.c", "unsigned f(unsigned x) { return -x; }", "NotUsing", "C4146"),
            ("maybe.c", "int f(int n) { int *p; if (n) p = &n; return n > 1 ? *p : 0; }", "NotUsing", "uninitialized"),
            ("empty.c", "struct Empty {};", "NotUsing", "struct has no members"),
            ("plain.c", "#include \"pch.h\"", "Use", "C1853"),
            ("forgetful.cpp", "int x;", "Use", "C1010"),
        ];
        foreach (var fault in faults)
        {
            project.Folder.Write("windows/" + fault.File, fault.Text + "\n");
            project.Item("ClCompile", fault.File, "PrecompiledHeader=" + fault.Header);
        }

        var lines = project.Build().Fails().Output.Split('\n');

        Assert.All(
            faults,
            fault => Assert.Contains(lines, line => line.Contains(fault.File) && line.Contains(fault.Error))
        );
    }
}

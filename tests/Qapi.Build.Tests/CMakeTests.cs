using static Qapi.Build.Tests.CMakeProject;

namespace Qapi.Build.Tests;

public sealed class CMakeTests
{
    [SkippableTheory]
    [InlineData("ninja")]
    [InlineData("make")]
    public void A_build_follows_every_change_to_the_schemas_and_does_no_more(string tool)
    {
        using var project = new CMakeProject(tool);
        project.Write("lib/s.json", "{ 'include': 'parts/size.json' }\n{ 'include': 'odd (#1) 100%.json' }\n");
        project.Write("lib/parts/size.json", "{ 'enum': 'Size', 'data': [ 'big' ] }");
        project.Write("lib/odd (#1) 100%.json", "{ 'enum': 'Odd', 'data': [ 'one' ] }");
        project.Write("lib/other/s.json", "{ 'enum': 'Mood', 'data': [ 'calm' ] }");
        project.Write(
            "lib/CMakeLists.txt",
            """
            add_library(types)
            qapi_add_schema(types s.json NO_SERVER)
            qapi_add_schema(types other/s.json NO_SERVER PREFIX other-)
            """
        );
        project.Write(
            "main.c",
            """
            #include <stdio.h>
            #include "other-qapi-types.h"
            #include "qapi-types.h"
            int main(void) { printf("%s %s %s", Size_str(0), Odd_str(0), Mood_str(0)); return 0; }
            """
        );
        project
            .Configure("add_subdirectory(lib)\nadd_executable(app main.c)\ntarget_link_libraries(app types)")
            .Succeeds();

        Assert.Single(Compiled(project.Build()), "runtime.c");
        Assert.Equal("big one calm", Run());
        AssertIdle();

        project.Replace("lib/parts/size.json", "{", "# A comment.\n{");
        Assert.Empty(Compiled(project.Build()));

        project.Replace("lib/parts/size.json", "big", "huge");
        Assert.Equal(["main.c", "qapi-types-size.c", "qapi-visit-size.c"], Compiled(project.Build()));

        project.Replace("lib/odd (#1) 100%.json", "one", "two");
        Assert.Equal(3, Compiled(project.Build()).Count);
        Assert.Equal("huge two calm", Run());

        // Between the two halves of a rename, the schema has an error.
        project.Replace("lib/s.json", "parts/size", "scale");
        Assert.Contains(project["lib/s.json"] + ":1:14: error QAPI0001", project.Build().Fails().Text);
        project.Build().Fails();
        File.Move(project["lib/parts/size.json"], project["lib/scale.json"]);
        Assert.Contains("qapi-types-scale.c", Compiled(project.Build()));
        Assert.DoesNotContain(project.Files("b/lib/qapi"), file => file.Contains("-size.", StringComparison.Ordinal));

        project.Replace("lib/scale.json", "huge", "vast");
        project.Build().Succeeds();
        File.Delete(project["b/lib/qapi/types/s/qapi-types-scale.c"]);
        Assert.Equal(["qapi-types-scale.c"], Compiled(project.Build()));
        Assert.Equal("vast two calm", Run());
        AssertIdle();

        string Run() => Command.Run(project["b/app"]).Succeeds().Output;

        void AssertIdle() => Assert.DoesNotMatch("Configuring|Building|Linking", project.Build().Succeeds().Output);
    }

    [SkippableTheory]
    [InlineData("ninja")]
    [InlineData("make")]
    public void A_new_file_that_hides_one_on_the_search_path_is_noticed(string tool)
    {
        const string Header = "b/out/qapi-types-part.h";
        using var project = new CMakeProject(tool);
        project.Write("s.json", "{ 'include': 'part.json' }");
        project.Write("far away/part.json", "{ 'enum': 'KeptFar', 'data': [] } { 'enum': 'Left', 'data': [] }");
        project
            .Configure(
                """
                add_library(lib)
                qapi_add_schema(lib s.json RUNTIME external OUTPUT_DIR out SEARCH_PATH none "far away" ONLY Kept*)
                """
            )
            .Succeeds();
        Assert.Contains("KeptFar", File.ReadAllText(project[Header]));
        Assert.DoesNotContain("Left", File.ReadAllText(project[Header]));
        Assert.DoesNotContain("Configuring", project.Build().Succeeds().Output);

        project.Write("part.json", "{ 'enum': 'KeptNear', 'data': [] }");
        project.Build().Succeeds();

        Assert.Contains("KeptNear", File.ReadAllText(project[Header]));
    }

    [SkippableFact]
    public void Schemas_share_a_file_with_a_library_and_with_each_other()
    {
        using var project = new CMakeProject("ninja");
        project.Write("lib/lamp.json", "{ 'struct': 'Lamp', 'data': { 'watts': 'int' } }");
        project.Write("room.json", "{ 'include': 'lamp.json' } { 'struct': 'Room', 'data': { 'lamps': [ 'Lamp' ] } }");
        project.Write("house.json", "{ 'include': 'room.json' } { 'struct': 'House', 'data': { 'hall': 'Room' } }");
        project.Write(
            "main.c",
            """
            #include "house-qapi-types.h"
            #include "qapi-types.h"
            int main(void) { qapi_free_House(NULL); qapi_free_Lamp(NULL); return sizeof(Lamp); }
            """
        );
        project
            .Configure(
                """
                add_library(lamps OBJECT)
                qapi_add_schema(lamps lib/lamp.json NO_SERVER)
                add_executable(app main.c)
                qapi_add_schema(app room.json NO_SERVER PREFIX room- USES lamps)
                qapi_add_schema(app house.json NO_SERVER PREFIX house-)
                """
            )
            .Succeeds();
        Assert.Single(Compiled(project.Build()), "runtime.c");
        Assert.Equal(8, Command.Run(project["b/app"]).Status);

        project.Replace("lib/lamp.json", "'int'", "'int16'");
        project.Build().Succeeds();

        Assert.Equal(2, Command.Run(project["b/app"]).Status);
        Assert.DoesNotContain("Configuring", project.Build().Succeeds().Output);
    }

    [SkippableFact]
    public void A_program_gets_the_objects_of_every_library_that_its_own_use_once()
    {
        using var project = new CMakeProject("ninja");
        project.Write("lamp.json", "{ 'struct': 'Lamp', 'data': { 'watts': 'int' } }");
        project.Write("room.json", "{ 'include': 'lamp.json' } { 'struct': 'Room', 'data': { 'lamp': 'Lamp' } }");
        project.Write("house.json", "{ 'include': 'room.json' } { 'struct': 'House', 'data': { 'hall': 'Room' } }");
        project.Write("main.c", "#include \"qapi-types.h\"\nint main(void) { qapi_free_Lamp(NULL); return 0; }\n");
        project
            .Configure(
                """
                set(CMAKE_POSITION_INDEPENDENT_CODE ON)
                add_library(lamps OBJECT)
                qapi_add_schema(lamps lamp.json NO_SERVER)
                add_library(rooms OBJECT)
                qapi_add_schema(rooms room.json NO_SERVER PREFIX room- USES lamps)
                add_library(my::rooms ALIAS rooms)
                add_library(houses OBJECT)
                qapi_add_schema(houses house.json NO_SERVER PREFIX house- USES my::rooms)
                export(TARGETS lamps rooms houses FILE exported.cmake)
                add_library(archive STATIC)
                qapi_add_schema(archive house.json NO_SERVER PREFIX house- USES rooms)
                add_library(dll SHARED)
                target_link_libraries(dll PUBLIC houses)
                foreach(libraries IN ITEMS houses "rooms;lamps" archive dll)
                  string(REPLACE ";" "-" name "app-${libraries}")
                  add_executable(${name} main.c)
                  target_link_libraries(${name} ${libraries})
                endforeach()
                """
            )
            .Succeeds();

        Assert.Single(Compiled(project.Build()), "runtime.c");

        Command.Run(project["b/app-houses"]).Succeeds();
        Assert.Contains(" U qapi_free_Lamp", Command.Run(Tools.Require("nm"), project["b/app-dll"]).Succeeds().Output);
    }

    [SkippableFact]
    public void A_wrong_call_is_explained()
    {
        using var project = new CMakeProject("ninja");
        project.Write("s.json", "");
        project.Write("odd.json", "{ 'include': 'a;b.json' }");
        project.Write("a;b.json", "");

        Refuses("qapi_add_schema(nope s.json)", "there is no target 'nope'");
        Refuses("qapi_add_schema(lib s.json PERFIX a-)", "unknown arguments: PERFIX;a-");
        Refuses("add_library(i INTERFACE)\nqapi_add_schema(i s.json)", "'i' compiles nothing");
        Refuses("qapi_add_schema(lib s.json)\nqapi_add_schema(lib s.json)", "give one a different PREFIX");
        Refuses("qapi_add_schema(lib s.json RUNTIME none)", "'none' is not a valid Runtime");
        Refuses("qapi_add_schema(lib s.json USES later)", "'later', which is no target with a schema");
        Refuses("qapi_add_schema(lib odd.json)", "CMake cannot track");
        Refuses("set(QAPI_GEN /missing)\nqapi_add_schema(lib s.json)", "cannot run '/missing'");

        // CMake wraps a message's lines.
        void Refuses(string commands, string message) =>
            Assert.Matches(
                message.Replace(" ", @"\s+"),
                project.Configure("add_library(lib)\n" + commands).Fails().Error
            );
    }

    [Fact]
    public void The_tool_prints_the_module_that_the_package_has() =>
        Assert.Equal(File.ReadAllText(Module), Command.Run("dotnet", QapiGen, "--cmake-module").Succeeds().Output);
}

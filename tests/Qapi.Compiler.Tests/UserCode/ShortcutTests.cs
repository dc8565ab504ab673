namespace Qapi.Compiler.Tests;

public sealed class ShortcutTests(SharedProject project) : IClassFixture<SharedProject>
{
    private const string Models = "namespace App.Models { public record Status(string Text); }";
    private const string Stop = "class C { object F(Qapi.Client.QmpConnection q) => q.StopAsync(); }";

    [Theory]
    [InlineData("App.Models.Status", "using App.Models; class C { Status s; }")]
    [InlineData("App.Models.Status", "global using App.Models;", "class C { object o = typeof(Status); }")]
    [InlineData("App.Models.Status", "using App.Models; class C { string s = $\"{typeof(Status)}\"; }")]
    [InlineData("System.Drawing.Point", "using System.Drawing; class C { object o = new Point(1, 2); }")]
    [InlineData("System.Drawing.Point", "using System.Drawing; class C { object o = Point.Empty; }")]
    [InlineData("Vendor.Outer.Status", "using static Vendor.Outer; class C { Status s; }")]
    [InlineData("Lamp", "class C { Lamp l; } enum Lamp { }")]
    [InlineData("Own.Lamp", "using Own; class C { Lamp l; } namespace Own { delegate void Lamp(); }")]
    [InlineData("Point", "class C { Point.X x; }", "namespace @Point { class X; }")]
    [InlineData("Vendor.Verbs.More", "using Vendor.Verbs; " + Stop)]
    [InlineData("Lib.Lamp", "class C { Lamp l; }")]
    [InlineData("Lib.Status", "using App.Models; using App.Qmp; class C { Status s; }")]
    [InlineData("Lib.QapiCommands", Stop)]
    public void A_name_keeps_its_meaning_and_the_types_stay_shared(string meaning, params string[] files)
    {
        Assert.Equal([meaning], project.AsBuilt([.. files, Models]));
        Assert.False(project.KeepsCopy([.. files, Models]));
    }

    [Theory]
    [InlineData("using App.Models; class C { Status s; }", "using App.Qmp; class D { Status s; }")]
    [InlineData("using Status = App.Models.Status; class C { Status s; }", "using App.Qmp; class D { Status s; }")]
    [InlineData("namespace App { class Lamp; } namespace App.Qmp { class C { Lamp l; } }")]
    [InlineData("using App.Qmp; class C { void F(int i, Lamp a) { } void F(int i, global::Lib.Lamp b) { } }")]
    [InlineData("using App.Qmp; using Vendor.Verbs; " + Stop)]
    public void Code_that_no_shortcut_suits_keeps_its_copy(params string[] files)
    {
        Assert.NotNull(project.WithCopies([.. files, Models]));
        Assert.True(project.KeepsCopy([.. files, Models]));
    }

    [Theory]
    [InlineData("int Point { get; set; } int F() => Point + new C { Point = 1 }.Point.CompareTo(Point);")]
    [InlineData("void F(int Point) => F(Point: Point);")]
    [InlineData("class Point; Point p;")]
    [InlineData("string s = \"Point\" + @\"\"\"{ Point\" + $\"{{Point}} {'\"'}\" + \"\"\" \"Point\" \"\"\"; // Point")]
    public void A_word_that_is_no_such_type_takes_no_shortcut_away(string members) =>
        Assert.Equal(
            "Lib.Point",
            project.AsBuilt(["class D { Point p; }", $"using System.Drawing; class C {{ {members}\n}}"])?[0]
        );

    [Fact]
    public void Random_code_means_what_it_did_with_copies_or_else_what_it_did_with_shortcuts()
    {
        var (mended, relied) = (0, 0);
        for (var seed = 0; seed < PropertyTests.Seeds.Count * 15; seed++)
        {
            var random = new Random(seed);
            string[] files = [Models, .. Enumerable.Range(0, random.Next(1, 4)).Select(n => RandomFile(random, n))];
            var (first, second) = (project.WithCopies(files), project.WithAllShortcuts(files));

            // A file of 0.1.0 that a shortcut has changed is mended, also at the cost of another file's shortcut.
            var isTorn = files.Skip(1).Any(file => IsChanged([Models, file]));
            if ((first ?? (isTorn ? null : second)) is { } meant)
            {
                Assert.True(meant.SequenceEqual(project.AsBuilt(files) ?? ["an error"]), string.Join('\n', files));
                mended += first is not null && IsChanged(files) ? 1 : 0;
                relied += first is null ? 1 : 0;
            }
        }

        Assert.True(mended > 5 && relied > 5, $"only {mended} were mended, and {relied} relied on shortcuts");

        bool IsChanged(string[] files) =>
            project.WithCopies(files) is { } meant && !meant.SequenceEqual(project.WithAllShortcuts(files) ?? ["none"]);
    }

    private static string RandomFile(Random random, int number)
    {
        string[] spaces = ["App.Qmp", "App.Qmp", "Lib", "App.Models", "System.Drawing", "Vendor", "Vendor.Verbs"];
        var usings = string.Concat(random.GetItems(spaces, random.Next(3)).Distinct().Select(each => $"using {each};"));
        var type = Pick("Status", "Point", "Lamp");
        var member = Pick(
            $"{type} field;",
            $"object o = typeof({type});",
            $"System.Collections.Generic.List<{type}> list;",
            $"bool F(object o) => o is {type};",
            $"object F(object o) => ({type})o;",
            $"{type}[] {type} {{ get; }}",
            "object F(Qapi.Client.QmpConnection q) => q.StopAsync();"
        );
        var (space, body) = (
            Pick("App", "App.Qmp", "App.Qmp.Deep", "App.Models", "Else"),
            $"class C{number} {{ {member} }}"
        );
        return Pick(
            $"{usings} {body}",
            $"{usings} {body}",
            $"{usings} namespace {space}; {body}",
            $"namespace {space} {{ {usings} {body} }}"
        );

        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
    }
}

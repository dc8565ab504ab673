namespace Qapi.Compiler.Tests;

public sealed class GeneratedCSharpTests
{
    private const string Usings = "using System; using System.Threading.Tasks; using Generated; using Qapi.Client;";

    [Fact]
    public void Names_that_would_collide_are_kept_apart() =>
        Roslyn.Check(
            Source.Accept(
                """
                { 'struct': 'GuestFileRead', 'data': { 'guest-file-read': 'int', 'equals': 'int', 'a-b': 'int', 'ab': 'int', 'a-1': 'int', 'a1': 'int' } }
                { 'command': 'guest-file-read', 'data': { 'class': 'int', 'connection': 'int' }, 'returns': 'GuestFileRead' }
                { 'struct': 'String', 'data': { 'str': 'str' } }
                { 'enum': 'Task', 'data': [ '1-1', '11' ] }
                { 'struct': 'StopEvent', 'data': {} } { 'event': 'STOP' } { 'command': 'execute' }
                """,
                Roslyn.Options
            ),
            Usings
                + """
                static class User
                {
                    static async Task Use(QmpConnection qemu)
                    {
                        GuestFileRead read = await qemu.GuestFileReadAsync(@class: 1, connection_: 2);
                        String text = new QapiString { Str = $"{read.GuestFileRead_} {read.Equals_} {read.AB} {read.Ab} {read.A1} {read.A1_}" }.Str;
                        QapiTask[] values = [QapiTask._1_1, QapiTask._11];
                        await qemu.WaitForEventAsync<StopEvent_>();
                        await qemu.Execute_Async();
                    }
                }
                """
        );

    [Theory]
    [InlineData("new Circle()", "CS9035")]
    [InlineData("new Circle { Radius = 65536 }", "CS0031")]
    [InlineData("new Labelled().Label.Length", "CS8602")]
    [InlineData("new Bundle().Old", "CS0618")]
    [InlineData("Mood.Retro", "CS0618")]
    [InlineData("((QmpConnection)null!).AncientAsync()", "CS0618")]
    public void The_compiler_catches_misuse(string expression, string code) =>
        Assert.Equal(
            [code],
            Roslyn.Codes(
                Compilation.Run(Repository.Everything, Roslyn.Options),
                $"{Usings} class User {{ object? Use() => {expression}; }}"
            )
        );

    [Fact]
    public void Doc_comments_become_XML_and_stay_text()
    {
        const string Schema = """
            ##
            # @go:
            #
            # Runs if a < b && `c`, */ </summary> "quoted" \ SEPARATOR class Injected {}
            #
            # .. qmp-example::
            #
            #     -> { "execute": "go" }
            #
            # @speed: as in @other-speed
            #
            # Features:
            #
            # @deprecated: Say "stop" \ SEPARATOR instead.
            #
            # Since: 1.0
            ##
            { 'command': 'go', 'data': { 'speed': 'int' }, 'features': [ 'deprecated' ] }
            """;
        var compilation = Source.Accept(Schema.Replace("SEPARATOR", "\u2028\u0085\u0001"), Roslyn.Options);
        var text = compilation.TextOf("schema.g.cs");

        Assert.Null(Roslyn.Load(compilation).GetType("Generated.Injected"));
        Assert.Contains("<summary>Runs if a &lt; b &amp;&amp; <c>c</c>, */ &lt;/summary&gt;", text);
        Assert.Contains("<param name=\"speed\">as in <c>other-speed</c></param>", text);
        Assert.Contains("<para>Since: 1.0</para>", text);
        Assert.Contains("""Obsolete("Say \"stop\" \\ instead.")""", text);
        Assert.DoesNotContain(
            "Runs if",
            Source.Accept(Schema, Roslyn.Options with { Documentation = false }).TextOf("schema.g.cs")
        );
    }

    [Fact]
    public void Internal_access_exports_nothing() =>
        Assert.Empty(
            Roslyn
                .Load(Compilation.Run(Repository.Everything, Roslyn.Options with { InternalAccess = true }))
                .ExportedTypes
        );
}

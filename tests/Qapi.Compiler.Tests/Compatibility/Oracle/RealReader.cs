using System.Text;

namespace Qapi.Compiler.Tests;

/// <summary>Reads JSON with a schema's generated C and the bundled runtime, which is compiled just once.</summary>
public sealed class RealReader : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Lazy<List<string>> _runtime;

    public RealReader() =>
        _runtime = new(() =>
        {
            var all = CCompiler.Write(Source.Compile("", Options with { Runtime = CRuntime.Bundled }), _folder.Root);
            var schemas = CCompiler.Write(Source.Compile("", Options), _folder.Root);
            return new CCompiler("gcc").Compile(_folder.Root, all.Except(schemas));
        });

    public static CompilerOptions Options { get; } = new() { Server = false, Runtime = CRuntime.External };

    public void Dispose() => _folder.Dispose();

    /// <summary>For each value, the error that reading it gives, or "".</summary>
    public string[] Read(string schema, bool hasX, IReadOnlyList<(string Type, string Json)> values)
    {
        using var folder = new TempFolder();
        var sources = CCompiler.Write(Source.Compile(schema, Options), folder.Root);
        var cases = values
            .Select(value => value.Type)
            .Distinct()
            .Select(type => $"if (!strcmp(type, \"{type}\")) {{ {type} *it; visit_type_{type}(v, \"value\", &it, &err); }}");
        var main = folder.Write(
            "main.c",
            $$"""
            #include <stdio.h>
            #include <string.h>
            {{string.Join('\n', sources.Select(source => $"#include \"{Path.GetFileName(source)}\""))}}

            int main(void)
            {
                static char type[100], json[1000000];

                while (scanf("%99s %999999[^\n]", type, json) == 2) {
                    Visitor *v = qobject_input_visitor_new(qobject_from_json(json, &error_abort));
                    Error *err = NULL;

                    {{string.Join('\n', cases)}}
                    puts(err ? error_get_pretty(err) : "");
                }
                return 0;
            }

            """
        );
        var program = new CCompiler("gcc", hasX ? "-DX" : "-UX").Link(folder.Root, "read", [main, .. _runtime.Value]);
        var input = Encoding.UTF8.GetBytes(string.Concat(values.Select(value => $"{value.Type} {value.Json}\n")));
        return new Command(program) { Input = input }.Run().Succeeds().Output.Split('\n')[..values.Count];
    }
}

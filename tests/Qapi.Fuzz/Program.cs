using Qapi.Compiler;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Tests;
using SharpFuzz;

// No input may throw. The first byte chooses the options, and a form feed starts the next file: a.json, b.json, ...
if (args.Length > 0)
{
    Array.ForEach(args, path => Compile(File.ReadAllBytes(path)));
}
else
{
    Fuzzer.Run(stream =>
    {
        using var input = new MemoryStream();
        stream.CopyTo(input);
        Compile(input.ToArray());
    });
}

static void Compile(byte[] input)
{
    var choice = input.FirstOrDefault();
    var text = input.AsSpan(Math.Min(1, input.Length));
    var files = new Dictionary<string, byte[]>();
    foreach (var range in text.Split((byte)'\f'))
    {
        files[$"{(char)('a' + files.Count)}.json"] = text[range].ToArray();
    }

    var options = new CompilerOptions
    {
        Dialect = (Dialect)(choice & 3),
        Runtime = (choice & 4) == 0 ? CRuntime.Qemu : CRuntime.External,
        Languages = ((choice & 8) == 0 ? Languages.C : Languages.CSharp) | ((choice & 64) == 0 ? 0 : Languages.Html),
        Tracing = true,
        CheckExamples = (choice & 16) != 0,
        Baseline = (choice & 32) == 0 ? "" : "b.json",
        ChangeReport = (choice & 32) == 0 ? [] : ["changes.md", "changes.json"],
    };
    foreach (var diagnostic in Compilation.Run("a.json", options, new MemorySources(files)).Diagnostics)
    {
        new DiagnosticFormatter("fuzz", colour: false).Format(diagnostic);
    }
}

using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Qapi.Compiler.Tests;

internal sealed record TypeInfo(string Name, string Masked, string[]? Values);

/// <summary>What a program says of its types, when it is built on the stand-in for QEMU's headers.</summary>
internal sealed partial record InfoProgram(JsonObject[] Entries, TypeInfo[] Infos)
{
    /// <summary>The type information of all but the built-in files.</summary>
    public IEnumerable<string> OwnNames =>
        Infos.Select(info => info.Name).Except(Builtins).Order(StringComparer.Ordinal);

    public static IEnumerable<string> Builtins =>
        "str number int int8 int16 int32 int64 uint8 uint16 uint32 uint64 size bool any null"
            .Split(' ')
            .SelectMany(name => new[] { name, name + "List" })
            .Append("QType");

    /// <summary>Builds from all that was generated under "out", whose folder "qapi" has the built-in types.</summary>
    /// <param name="folder">Has "out".</param>
    /// <param name="introspection">The source of the introspection data, from there.</param>
    /// <param name="flags">For the compiler.</param>
    public static InfoProgram Run(TempFolder folder, string introspection, params string[] flags)
    {
        var files = folder.Files("out").ConvertAll(file => "out/" + file);
        var headers = files.FindAll(file => file.Contains("type-infos") && file.EndsWith('h'));
        var symbol = Literal().Match(folder.Read("out/" + introspection)).Groups[1].Value;
        folder.Write(
            "subject.h",
            $$"""
            {{string.Concat(headers.Select(header => $"#include \"{header}\"\n"))}}
            #include "out/{{Path.ChangeExtension(introspection, "h")}}"
            static const QLitObject *const introspection = &{{symbol}};
            static const QAPITypeInfo *const infos[] = {
            {{string.Concat(headers.Select(header => Addresses(folder.Read(header))))}}
            };
            """
        );

        // The linker drops the functions, which would need QEMU's visitors.
        var standIn = Repository.PathOf("testassets/qemu-stand-in");
        var sources = files.Where(file => DataSource().IsMatch(file)).Append("out/" + introspection);
        string[] options = ["-std=gnu11", "-Wall", "-Werror", "-ffunction-sections", "-Wl,--gc-sections", .. flags];
        new Command(
            Tools.Require("cc"),
            [.. options, "-I.", "-Iout", "-I" + standIn, standIn + "/print-infos.c", .. sources, "-o", "program"]
        )
        {
            Folder = folder.Root,
        }
            .Run()
            .Succeeds();
        return JsonSerializer.Deserialize<InfoProgram>(Command.Run(folder["program"]).Succeeds().Output)!;
    }

    public TypeInfo Info(string name) => Infos.Single(info => info.Name == name);

    public JsonObject EntryOf(string name) => Entries.Single(entry => (string?)entry["name"] == Info(name).Masked);

    /// <summary>Each masked name is that of one entry, and an enum's table has that entry's values.</summary>
    public void AssertResolves()
    {
        var entries = Entries.ToDictionary(entry => (string)entry["name"]!);
        Assert.All(Infos, info =>
            Assert.Equal(Assert.Contains(info.Masked, entries)["values"]?.Deserialize<string[]>(), info.Values)
        );
    }

    /// <summary>The same schema with -u has its entries in the same order, and so shows what each stands for.</summary>
    public void AssertMasks(InfoProgram unmasked) => Assert.Equal(unmasked.Places(), Places());

    private static string Addresses(string header) =>
        string.Concat(
            Declaration()
                .Matches(header[..header.LastIndexOf('#')])
                .Select(line => line.Groups[1].Success ? $"&{line.Groups[1]},\n" : $"{line}\n")
        );

    [GeneratedRegex(@"^(?:extern const QAPITypeInfo (\w+);|#if .*|#endif)$", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"const QLitObject (\w+)")]
    private static partial Regex Literal();

    [GeneratedRegex(@"qapi-(builtin-)?(type|unity)[^/]*\.c$")]
    private static partial Regex DataSource();

    private List<(string, int)> Places()
    {
        var names = Entries.Select(entry => (string?)entry["name"]).ToList();
        return [.. Infos.Select(info => (info.Name, names.IndexOf(info.Masked)))];
    }
}

using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Qapi.Compiler.Emit;

namespace Qapi.Compiler.Tests;

/// <summary>What a schema's own headers declare, as clang reads them.</summary>
internal static partial class CDeclarations
{
    private const string Divider = "the_runtime_ends_here";

    public static List<string> Of(Compilation compilation, params string[] flags)
    {
        using var folder = new TempFolder();
        CCompiler.Write(compilation, folder["out"]);
        var headers = compilation.Files.Where(file => file.Role == FileRole.CHeader).ToLookup(file => file.IsRuntime);
        var source = folder.Write(
            "all.c",
            $"{Includes(headers[true])}extern int {Divider};\n{Includes(headers[false])}"
        );
        var tree = new CCompiler("clang", [.. flags, "-DQAPI_PLAIN_SYMBOLS"])
            .Run("-I", folder["out"], "-fsyntax-only", "-Xclang", "-ast-dump=json", source)
            .Succeeds()
            .Output;

        return
        [
            .. compilation.Files.Where(file => !file.IsRuntime).Select(file => "file " + file.Path),
            .. headers[false].SelectMany(file => Define().Matches(file.Text)).Select(line => "macro " + line.Groups[1]),
            .. Describe(
                Children(JsonNode.Parse(tree, documentOptions: new() { MaxDepth = 256 })!)
                    .SkipWhile(node => (string?)node["name"] != Divider)
                    .Skip(1),
                ""
            ),
        ];
    }

    private static string Includes(IEnumerable<GeneratedFile> headers) =>
        string.Concat(headers.Select(header => $"#include \"{header.Path}\"\n"));

    private static IEnumerable<JsonNode> Children(JsonNode node) => node["inner"]?.AsArray().OfType<JsonNode>() ?? [];

    private static IEnumerable<string> Describe(IEnumerable<JsonNode> nodes, string owner) =>
        nodes.SelectMany(node =>
        {
            var name = (string?)node["name"];
            return (string?)node["kind"] switch
            {
                "RecordDecl" => Describe(Children(node), owner + (name ?? $"({node["tagUsed"]})") + "."),
                "EnumDecl" => Describe(Children(node), name + "."),
                "EnumConstantDecl" => [$"constant {owner}{name}"],
                "FieldDecl" => [$"field {owner}{name}: {TypeOf(node)}"],
                "TypedefDecl" => [$"type {name}"],
                "VarDecl" => [$"variable {name}: {TypeOf(node)}"],
                "FunctionDecl" when node["isImplicit"] is null => [$"function {name}: {TypeOf(node)}"],
                _ => [],
            };
        });

    // Releases of clang differ in how they spell bool, and a type without a name.
    private static string TypeOf(JsonNode node) =>
        Unnamed().Replace((string)node["type"]!["qualType"]!, "").Replace("_Bool", "bool");

    // Leaves out include guards, which have no value, and the linker's names for what is declared anyway.
    [GeneratedRegex(@"^#define (\w+)(?! \1_[0-9a-f]{8}$| q_\w*\1$)[ (]", RegexOptions.Multiline)]
    private static partial Regex Define();

    [GeneratedRegex(@" \S*\((unnamed|anonymous) .*\)")]
    private static partial Regex Unnamed();
}

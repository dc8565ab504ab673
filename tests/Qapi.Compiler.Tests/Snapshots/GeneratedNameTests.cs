using System.Reflection;
using System.Runtime.CompilerServices;

namespace Qapi.Compiler.Tests;

/// <summary>Users' code is written against generated names, so none may change unnoticed.</summary>
public sealed class GeneratedNameTests
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static;

    public static TheoryData<string, string, string> Samples =>
        new()
        {
            { "everything", "testassets/everything/qapi-schema.json", "" },
            { "lights-with-prefix", "testassets/lights/schema/qapi-schema.json", "my-" },
        };

    [SkippableTheory]
    [MemberData(nameof(Samples))]
    public void The_C_names_stay(string name, string schema, string prefix)
    {
        var compilation = Compilation.Run(Repository.PathOf(schema), new CompilerOptions { Prefix = prefix });

        Snapshot.Verify(name + ".c", CDeclarations.Of(compilation, "-DHAVE_SECRET"));
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void The_CSharp_names_stay(string name, string schema, string prefix)
    {
        var compilation = Compilation.Run(Repository.PathOf(schema), Roslyn.Options with { Prefix = prefix });

        var lines = Roslyn.Load(compilation).GetExportedTypes().SelectMany(Describe);

        Snapshot.Verify(name + ".cs", lines.Select(line => line.Replace(Roslyn.Options.Namespace + ".", "")));
    }

    private static IEnumerable<string> Describe(Type type) =>
        type.GetMembers(Declared)
            .Where(member => !member.IsDefined(typeof(CompilerGeneratedAttribute)))
            .Select(member =>
                member switch
                {
                    PropertyInfo property => $"{type}.{member.Name}: {property.PropertyType}",
                    FieldInfo field => $"{type}.{member.Name}: {field.FieldType}",
                    MethodInfo method when !IsAccessor(method) =>
                        $"{type}.{member.Name}({Parameters(method)}): {method.ReturnType}",
                    ConstructorInfo constructor => $"{type}({Parameters(constructor)})",
                    _ => null,
                }
            )
            .OfType<string>()
            .Append($"{type}: {type.BaseType}");

    private static bool IsAccessor(MethodInfo method) => method.IsSpecialName && method.Name[..4] is "get_" or "set_";

    // With their names, which callers write for optional arguments.
    private static string Parameters(MethodBase method) =>
        string.Join(", ", method.GetParameters().Select(parameter => $"{parameter.ParameterType} {parameter.Name}"));
}

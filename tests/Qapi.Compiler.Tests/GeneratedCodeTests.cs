using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Qapi.Compiler.Tests;

/// <summary>What generated C# tells the compiler and other tools about itself.</summary>
public sealed class GeneratedCodeTests
{
    private const string Compliant = "[assembly: System.CLSCompliant(true)]";

    // Names that differ only in case or start with '_', a union in a union, and an event with a named type.
    private const string Awkward = """
        { 'enum': 'Speed', 'data': [ '2x', 'a-b', 'ab' ] }
        { 'struct': 'Ab', 'data': { 'a-b': 'uint64', 'ab': [ 'int8' ] } } { 'struct': 'ABx', 'data': {} }
        { 'struct': 'Abx', 'base': 'Ab', 'data': {} }
        { 'union': 'Inner', 'base': { 'speed': 'Speed' }, 'discriminator': 'speed', 'data': { '2x': 'Ab' } }
        { 'union': 'Outer', 'base': { 'gear': 'Speed' }, 'discriminator': 'gear', 'data': { 'ab': 'Inner' } }
        { 'alternate': 'Either', 'data': { 'count': 'uint32', 'outer': 'Outer', 'none': 'null' } }
        { 'command': 'a-b', 'data': { 'value': 'any', 'size': 'size' }, 'returns': 'Ab' } { 'command': 'ab' }
        { 'event': 'MOVED', 'data': 'Outer', 'boxed': true }
        """;

    private static Compilation[] Samples =>
        [
            Compilation.Run(Repository.Everything, Roslyn.Options),
            Source.Accept(Awkward, Roslyn.Options with { Namespace = "_1.Generated" }),
            Source.Accept(Awkward, Roslyn.Options with { InternalAccess = true }),
        ];

    [Fact]
    public void It_compiles_in_an_assembly_that_is_CLS_compliant() =>
        Assert.All(Samples, sample => Roslyn.Check(sample, Compliant));

    [Fact]
    public void The_users_own_code_is_still_checked_for_compliance() =>
        Assert.Equal(
            ["CS3003"],
            Roslyn.Codes(Source.Accept(Awkward, Roslyn.Options), Compliant + "public class User { public ulong Size; }")
        );

    [Fact]
    public void Each_member_with_code_is_marked_and_no_partial_type_is()
    {
        var members = Samples
            .SelectMany(sample => sample.Files)
            .SelectMany(file => CSharpSyntaxTree.ParseText(file.Text).GetRoot().DescendantNodes())
            .OfType<MemberDeclarationSyntax>()
            .Where(member => member is not (BaseNamespaceDeclarationSyntax or FieldDeclarationSyntax))
            .ToList();

        Assert.NotEmpty(members);
        Assert.All(members, member =>
            Assert.Equal(member.Modifiers.Any(word => word.Text == "partial") ? 0 : 1, Marks(member))
        );

        static int Marks(MemberDeclarationSyntax member) =>
            member.AttributeLists.Count(list => list.ToString().Contains("""GeneratedCode("Qapi.Build", null)"""));
    }

    [Fact]
    public void A_users_half_of_a_type_may_have_the_attributes_itself() =>
        Roslyn.Check(
            Source.Accept(Awkward, Roslyn.Options),
            Compliant,
            """
            namespace Generated;
            [System.CLSCompliant(false), System.CodeDom.Compiler.GeneratedCode("mine", "1")]
            public partial record Ab;
            [System.CLSCompliant(false), System.CodeDom.Compiler.GeneratedCode("mine", "1")]
            public static partial class QapiCommands;
            """
        );
}

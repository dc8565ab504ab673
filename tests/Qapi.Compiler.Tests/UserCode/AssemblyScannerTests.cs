using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using Qapi.Compiler.Sharing;
using Qapi.Compiler.Sharing.UserCode;

namespace Qapi.Compiler.Tests;

public sealed class AssemblyScannerTests
{
    [Fact]
    public void It_finds_every_public_type_that_the_frameworks_reader_does()
    {
        foreach (
            var path in Roslyn
                .References.Select(each => each.FilePath!)
                .Append(typeof(Microsoft.CodeAnalysis.CSharp.SyntaxKind).Assembly.Location)
        )
        {
            using var image = new PEReader(File.OpenRead(path));
            var reader = image.GetMetadataReader();
            var expected = reader
                .TypeDefinitions.Select(reader.GetTypeDefinition)
                .Where(type => (type.Attributes & TypeAttributes.VisibilityMask) == TypeAttributes.Public)
                .Select(type => CodeScope.Join(reader.GetString(type.Namespace), reader.GetString(type.Name)))
                .ToHashSet();

            Assert.Empty(expected.Except(Scan(path, expected).Importable));
        }
    }

    [Fact]
    public void A_damaged_assembly_or_source_ends_the_scan_quietly()
    {
        using var folder = new TempFolder();
        var random = new Random(1);
        var whole = File.ReadAllBytes(typeof(Client.QmpConnection).Assembly.Location);
        var metadata = whole.AsSpan().IndexOf("BSJB"u8);
        string[] names = ["Qapi.Client.QmpConnection"];
        string[] pieces =
        [
            "\"",
            "$",
            "@",
            "{",
            "}",
            "'",
            "\\",
            "/*",
            "\n",
            ";",
            "(",
            "using ",
            "namespace ",
            "class ",
            "QmpConnection ",
            ".",
        ];
        for (var i = 0; i < 300; i++)
        {
            var bytes = whole[..(i % 10 == 0 ? random.Next(whole.Length) : whole.Length)];
            random.NextBytes(i % 10 == 0 ? [] : bytes.AsSpan(random.Next(250) + (i % 2 * metadata), 4));
            Assert.Null(Record.Exception(() => Scan(folder.Write("a.dll", bytes), names)));
            var text = string.Concat(random.GetItems(pieces, 30));
            Assert.Null(Record.Exception(() => Watch(names).Read("a.cs", text)));
        }

        Assert.Equal(names, Scan(folder.Write("a.dll", whole), names).Importable);
        Assert.Empty(Scan(folder["absent.dll"], names).Importable);
    }

    private static OwnCode Watch(IEnumerable<string> names) =>
        new(new(names.Select(name => new Offer("", new("", ""), name, OfferKind.Plain))), ["App"]);

    private static Declarations Scan(string path, IEnumerable<string> names)
    {
        var declared = new Declarations();
        AssemblyScanner.Scan(path, Watch(names), declared);
        return declared;
    }
}

using System.Text;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Sharing.UserCode;

/// <summary>
/// Reads the watched names from an assembly's metadata, as ECMA-335 lays it out in partition II. The framework's own
/// reader could clash with MSBuild's copy.
/// </summary>
internal sealed class AssemblyScanner
{
    private const int Module = 0x00,
        TypeRef = 0x01,
        TypeDef = 0x02,
        Field = 0x04,
        MethodDef = 0x06,
        Param = 0x08;
    private const int ModuleRef = 0x1A,
        TypeSpec = 0x1B,
        AssemblyRef = 0x23;
    private const int VisibilityMask = 7,
        Internal = 0,
        Public = 1,
        NestedPublic = 2,
        StaticClass = 0x180;

    private readonly byte[] _bytes;
    private readonly int[] _rows = new int[64];
    private readonly int _strings;
    private readonly int _heapFlags;

    private AssemblyScanner(byte[] metadata)
    {
        _bytes = metadata;
        var at = 16 + Number(12, 4) + 2;
        var tables = 0;
        var streams = Number(at, 2);
        for (at += 2; streams-- > 0;)
        {
            var name = TextAt(at + 8);
            _strings = name == "#Strings" ? Number(at, 4) : _strings;
            tables = name == "#~" ? Number(at, 4) : tables;
            at += 8 + (name.Length / 4 * 4) + 4;
        }

        _heapFlags = Number(tables + 6, 1);
        var present = tables == 0 ? 0 : BitConverter.ToUInt64(metadata, tables + 8);
        tables += 24;
        foreach (var table in Enumerable.Range(0, _rows.Length).Where(table => ((present >> table) & 1) == 1))
        {
            _rows[table] = Number(tables, 4);
            tables += 4;
        }

        ScopeSize = Index(2, Module, ModuleRef, AssemblyRef, TypeRef);
        TypeRefs = tables + (_rows[Module] * (2 + StringSize + (3 * HeapIndex(2))));
        MethodList = 4 + (2 * StringSize) + Index(2, TypeDef, TypeRef, TypeSpec) + Index(0, Field);
        TypeDefSize = MethodList + Index(0, MethodDef);
    }

    private int StringSize => HeapIndex(1);

    private int ScopeSize { get; }

    private int TypeRefs { get; }

    private int TypeRefSize => ScopeSize + (2 * StringSize);

    private int TypeDefs => TypeRefs + (_rows[TypeRef] * TypeRefSize);

    /// <summary>Where a type's row has its first method.</summary>
    private int MethodList { get; }

    private int TypeDefSize { get; }

    /// <summary>Adds what an assembly declares. One that cannot be read is left for the C# compiler to report.</summary>
    public static void Scan(string path, OwnCode code, Declarations declared)
    {
        try
        {
            using var reader = new BinaryReader(File.OpenRead(path));
            new AssemblyScanner(ReadMetadata(reader)).Scan(code, declared);
        }
        catch (Exception e) when (Paths.IsFileError(e) || e is IndexOutOfRangeException)
        {
            // Then it declares nothing that the project could use.
        }
    }

    private static byte[] ReadMetadata(BinaryReader reader)
    {
        var header = Read(0x3C) + 4;
        var optional = header + 20;
        var sections = optional + (Read(header + 16) & 0xFFFF);
        var directories = optional + ((Read(optional) & 0xFFFF) == 0x20B ? 112 : 96);
        var cli = Locate(Read(directories + (14 * 8)));
        var size = Read(cli + 12);
        reader.BaseStream.Position = Locate(Read(cli + 8));
        return reader.ReadBytes((int)Math.Min(size, reader.BaseStream.Length));

        int Read(int at)
        {
            reader.BaseStream.Position = at;
            return reader.ReadInt32();
        }

        int Locate(int address)
        {
            for (var (left, at) = (Read(header + 2) & 0xFFFF, sections); left-- > 0; at += 40)
            {
                if (address - Read(at + 12) is >= 0 and var offset && offset < Read(at + 16))
                {
                    return Read(at + 20) + offset;
                }
            }

            throw new IOException("not an assembly");
        }
    }

    private void Scan(OwnCode code, Declarations declared)
    {
        var used = new HashSet<string>(
            Enumerable.Range(0, _rows[TypeRef]).Select(row => StringAt(TypeRefs + (row * TypeRefSize) + ScopeSize))
        );
        var hasFriends = used.Contains("InternalsVisibleToAttribute");
        var hasCommands = used.Contains("QapiConnection") || used.Contains("QmpConnection");
        HashSet<string> spaces = [],
            nested = [],
            opened = [];
        for (var row = 0; row < _rows[TypeDef]; row++)
        {
            var at = TypeDefs + (row * TypeDefSize);
            var (flags, name, space) = (Number(at, 4), StringAt(at + 4), StringAt(at + 4 + StringSize));
            var visibility = flags & VisibilityMask;
            if (visibility == NestedPublic && code.Watched.Contains(name))
            {
                nested.Add(name);
            }
            else if (visibility == Public || (visibility == Internal && hasFriends))
            {
                spaces.Add(space);
                declared.Importable.UnionWith(code.Watched.Contains(name) ? [CodeScope.Join(space, name)] : []);
                opened.UnionWith(code.FileWith("static " + name) is null ? [] : [CodeScope.Join(space, name)]);
                foreach (var method in hasCommands && (flags & StaticClass) == StaticClass ? MethodsOf(row) : [])
                {
                    if (WatchedNames.IsMethod(method) && code.Watched.Contains(method))
                    {
                        declared.AddMethod(space, name, method);
                    }
                }
            }
        }

        // The table of what is nested where is out of reach, so any type of a 'using static' may have any nested one.
        declared.Importable.UnionWith(opened.SelectMany(outer => nested.Select(name => $"{outer}.{name}")));
        foreach (var space in spaces)
        {
            for (var outer = space; outer.Length > 0; outer = WatchedNames.Qualifier(outer))
            {
                declared.Namespaces.UnionWith(code.Watched.Contains(WatchedNames.LastPart(outer)) ? [outer] : []);
            }
        }
    }

    private IEnumerable<string> MethodsOf(int type)
    {
        var methods = TypeDefs + (_rows[TypeDef] * TypeDefSize) + (_rows[Field] * (2 + StringSize + HeapIndex(4)));
        var size = 8 + StringSize + HeapIndex(4) + Index(0, Param);
        for (var row = First(type); row < First(type + 1); row++)
        {
            yield return StringAt(methods + (row * size) + 8);
        }

        int First(int owner) =>
            owner < _rows[TypeDef]
                ? Number(TypeDefs + (owner * TypeDefSize) + MethodList, Index(0, MethodDef)) - 1
                : _rows[MethodDef];
    }

    private int HeapIndex(int flag) => (_heapFlags & flag) == 0 ? 2 : 4;

    /// <summary>The size of an index into one of these tables, which spends some bits on saying which.</summary>
    private int Index(int tagBits, params int[] tables) =>
        tables.Max(table => _rows[table]) < 1 << (16 - tagBits) ? 2 : 4;

    private int Number(int at, int size) =>
        size == 1 ? _bytes[at]
        : size == 2 ? BitConverter.ToUInt16(_bytes, at)
        : BitConverter.ToInt32(_bytes, at);

    private string StringAt(int at) => TextAt(_strings + Number(at, StringSize));

    private string TextAt(int at) => Encoding.UTF8.GetString(_bytes, at, Array.IndexOf(_bytes, (byte)0, at) - at);
}

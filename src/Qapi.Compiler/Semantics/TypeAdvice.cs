using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Syntax;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Semantics;

/// <summary>Says how to write a type that is written as in another language, such as '[Cup]' or 'string'.</summary>
internal static class TypeAdvice
{
    public const string Map =
        "QAPI has no maps, so use an array of a struct that has a key and a value, or 'any' for an unchecked object";

    private static readonly char[] Marks = ['*', '?', '[', ']', ' '];

    /// <summary>Null if the name is no known type in disguise, nor one that other languages have.</summary>
    public static string? For(TypeUse use, Func<string, bool> isType)
    {
        var written = use.Reference.Name;
        if (Builtin(written) is { } builtin)
        {
            return Errors.DidYouMean(builtin);
        }

        var bare = written.Trim(Marks);
        var element = ElementOf(bare);
        var name = Builtin(element ?? bare) ?? element ?? bare;
        if (!isType(name))
        {
            return Idiom(bare);
        }

        if (written is "byte[]" or "u8[]" or "Vec<u8>")
        {
            return Idiom("bytes");
        }

        var wantsArray = element is not null || written.IndexOfAny(['[', ']']) >= 0;
        var isArray = use.Reference.IsArray || (wantsArray && use.MayBeArray);
        var type = isArray ? $"[ {Errors.Quote(name)} ]" : Errors.Quote(name);
        if (written.TrimStart('[', ' ').HasPrefix("*") || written.Contains('?'))
        {
            return use.MayBeOptional
                ? $"to make the member optional, write {Errors.Quote("*" + use.User.Name)}: {type}"
                : $"only a member can be optional, so write {type}";
        }

        return !wantsArray ? Errors.DidYouMean(name)
            : isArray ? $"for an array, write {type}"
            : $"an array cannot stand here, so write {type}";
    }

    /// <summary>Whether an object in place of a type is meant as the types of a map's keys and values.</summary>
    public static bool IsMap(ObjectNode type) =>
        type.Properties is [{ Key.Value: var key }]
        && ((Builtin(key) ?? key) is "str" or "int" or "*" || (key is [var first, _, ..] && Ascii.IsUpper(first)));

    /// <summary>What to write for a type that other languages have, and this one lacks.</summary>
    private static string? Idiom(string name) =>
        (name.Contains('<') ? name.Split('<')[0].ToLowerInvariant() : name) switch
        {
            "bytes" or "binary" or "blob" or "buffer" =>
                "JSON has no bytes, so use 'str' and put them in base64, or [ 'uint8' ] for a few",
            "map" or "dict" or "dictionary" or "hash" or "hashmap" or "record" => Map,
            "array" or "list" or "set" when !name.Contains('<') =>
                "for an array, write its element's type in brackets, as in [ 'str' ]",
            "int128" or "i128" => "the widest integer is 'int64', so use that, or 'str' for more digits",
            "uint128" or "u128" => "the widest integer is 'uint64', so use that, or 'str' for more digits",
            _ => null,
        };

    /// <summary>The 'Cup' of 'CupList', 'List&lt;Cup&gt;' or 'array&lt;Cup&gt;'.</summary>
    private static string? ElementOf(string name) =>
        name.HasSuffix("List") ? name.Substring(0, name.Length - "List".Length)
        : name.Split('<', '>') is ["List" or "list" or "Array" or "array" or "Vec", var element, ""] ? element
        : null;

    /// <summary>The built-in type that other languages call <paramref name="name"/>.</summary>
    private static string? Builtin(string name) =>
        name switch
        {
            "string" or "String" or "char *" or "char*" => "str",
            "boolean" => "bool",
            "integer" or "long" => "int",
            "uint" or "unsigned" or "ulong" => "uint64",
            "byte" => "uint8",
            "short" => "int16",
            "ushort" => "uint16",
            "float" or "double" or "float32" or "float64" or "f32" or "f64" => "number",
            "object" => "any",
            "size_t" => "size",
            "u8" or "u16" or "u32" or "u64" => "uint" + name.Substring(1),
            "i8" or "i16" or "i32" or "i64" => "int" + name.Substring(1),
            _ => null,
        };
}

/// <summary>A use of a type by <paramref name="User"/>, which is <paramref name="Owner"/> or its part.</summary>
internal sealed record TypeUse(Definition Owner, Named User, TypeReference Reference)
{
    public bool MayBeArray => User is Member || Owner is AlternateType || (User as Command)?.Returns == Reference;

    // The member that wraps a simple union's branch is not the user's to change.
    public bool MayBeOptional => User is Member && !(Owner.IsImplicit && Owner.Name.HasSuffix("-wrapper"));
}

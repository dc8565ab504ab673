using System.Text;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.CSharp;

/// <summary>Turns a schema's names into C#'s style.</summary>
internal static class CSharpNames
{
    /// <summary>What every record has, or must leave to the compiler.</summary>
    public static readonly string[] RecordMembers =
    [
        "Clone",
        "Deconstruct",
        "EqualityContract",
        "Equals",
        "Finalize",
        "GetHashCode",
        "GetType",
        "MemberwiseClone",
        "PrintMembers",
        "ReferenceEquals",
        "ToString",
    ];

    public static readonly string[] ObjectMembers =
    [
        .. RecordMembers,
        "AdditionalMembers",
        "MissingMembers",
        "ReadMembers",
        "WriteMembers",
    ];

    private static readonly HashSet<string> Keywords = Ascii.Words(
        """
        __arglist __makeref __reftype __refvalue abstract as base bool break byte case catch char checked class const
        continue decimal default delegate do double else enum event explicit extern false finally fixed float for
        foreach goto if implicit in int interface internal is lock long namespace new null object operator out override
        params private protected public readonly ref return sbyte sealed short sizeof stackalloc static string struct
        switch this throw true try typeof uint ulong unchecked unsafe ushort using virtual void volatile while
        """
    );

    /// <summary>"node-name" and "NODE_NAME" give "NodeName". A word in mixed case keeps its letters.</summary>
    public static string Pascal(string name)
    {
        var text = new StringBuilder(name.Length);
        foreach (var word in name.Split(['-', '_', '.'], StringSplitOptions.RemoveEmptyEntries))
        {
            var needsGap = Ascii.IsDigit(word[0]) && (text.Length == 0 || Ascii.IsDigit(text[text.Length - 1]));
            var rest = word.Substring(1);
            text.Append(needsGap ? "_" : "")
                .Append(char.ToUpperInvariant(word[0]))
                .Append(word.Any(Ascii.IsLower) ? rest : rest.ToLowerInvariant());
        }

        return text.ToString();
    }

    public static string Camel(string name)
    {
        var pascal = Pascal(name);
        return char.ToLowerInvariant(pascal[0]) + pascal.Substring(1);
    }

    public static string EscapeParts(string dotted) => string.Join(".", dotted.Split('.').Select(Escape));

    public static string Escape(string identifier) => Keywords.Contains(identifier) ? "@" + identifier : identifier;
}

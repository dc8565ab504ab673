using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C;

/// <summary>
/// Writes a constant JSON array of objects as C. Items of arrays may be conditional. Every string is a checked name,
/// so none needs an escape.
/// </summary>
internal abstract class LiteralWriter
{
    public abstract void Begin(string name);

    public abstract void End(string name);

    /// <summary>Starts an object in the current array.</summary>
    public abstract void BeginItem(Condition? condition, string? comment = null);

    public abstract void EndItem(Condition? condition);

    public abstract void StringItem(Condition? condition, string value);

    public abstract void BeginList(string key);

    public abstract void EndList();

    public abstract void String(string key, string value);

    public abstract void True(string key);

    public abstract void Null(string key);

    /// <summary>The white space for a depth of arrays. Introspection data has at most three.</summary>
    protected static string Indent(int depth) =>
        depth switch
        {
            0 => "",
            1 => "    ",
            2 => "        ",
            _ => "            ",
        };
}

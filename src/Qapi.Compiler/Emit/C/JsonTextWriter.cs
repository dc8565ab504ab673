using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C;

/// <summary>
/// Writes JSON text in string literals, which is how the bundled runtime takes a constant. That is a third of the size
/// of initializers, and costs the compiler nothing. Single quotes save the backslashes.
/// </summary>
internal sealed class JsonTextWriter(CodeWriter w) : LiteralWriter
{
    // Adjacent literals are joined, and C11 promises only 4,095 bytes for the result. A line has at most about 1,200.
    private const int LongestPiece = 2000;

    private readonly Stack<int> _itemStarts = new();
    private int _depth = 1;
    private int _pieceStart;
    private string _comma = "";

    public override void Begin(string name) => w.Line("\nstatic const char *const q_pieces[] = {\n    \"[\",");

    public override void End(string name) =>
        w.Line(
            $$"""
                "]",
                NULL,
            };

            const QLitObject {{name}} = { q_pieces };
            """
        );

    public override void BeginItem(Condition? condition, string? comment = null)
    {
        StartLine(condition, comment);
        w.Write("{");
        _comma = "";
    }

    public override void EndItem(Condition? condition)
    {
        w.Write("}");
        EndLine(condition);
    }

    public override void StringItem(Condition? condition, string value)
    {
        StartLine(condition, comment: null);
        w.Write($"'{value}'");
        EndLine(condition);
    }

    public override void BeginList(string key)
    {
        w.Line($"{_comma}'{key}':[\"");
        _depth++;
    }

    public override void EndList()
    {
        w.Write($"{Indent(--_depth)}\"]");
        _comma = ",";
    }

    public override void String(string key, string value)
    {
        w.Write($"{_comma}'{key}':'{value}'");
        _comma = ",";
    }

    public override void True(string key) => w.Write($",'{key}':true");

    public override void Null(string key) => w.Write($",'{key}':null");

    private void StartLine(Condition? condition, string? comment)
    {
        _pieceStart = _depth == 1 ? w.Length : _pieceStart;
        if (w.Length - _pieceStart > LongestPiece)
        {
            EndPiece();
        }

        _itemStarts.Push(w.Length);
        if (condition is not null)
        {
            w.Line($"#if {Guards.Text(condition)}");
        }

        if (comment is not null)
        {
            w.Line($"    /* {comment} */");
        }

        w.Write($"{Indent(_depth)}\"");
    }

    private void EndLine(Condition? condition)
    {
        w.Line(_depth == 1 ? ",\"," : ",\"");
        w.Write(condition is null ? "" : "#endif\n");

        // If a piece ended inside this item, #if may drop that end with it.
        if (_pieceStart > _itemStarts.Pop() && _depth > 1)
        {
            EndPiece();
        }
    }

    private void EndPiece()
    {
        w.Line($"{Indent(_depth)}\"\",");
        _pieceStart = w.Length;
    }
}

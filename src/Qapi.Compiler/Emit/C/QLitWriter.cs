using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C;

/// <summary>Writes nested QLitObject initializers, which is how QEMU's runtime takes a constant.</summary>
internal sealed class QLitWriter(CodeWriter w) : LiteralWriter
{
    private int _depth = 1;

    public override void Begin(string name) =>
        w.Line(
            $$"""

            #define OBJECT { .type = QTYPE_QDICT, .value.qdict = (QLitDictEntry[]) {
            #define ARRAY { .type = QTYPE_QLIST, .value.qlist = (QLitObject[]) {
            #define END {} } }
            #define STRING(key, text) { key, QLIT_QSTR(text) }

            const QLitObject {{name}} = ARRAY
            """
        );

    public override void End(string name) => w.Line("END;");

    public override void BeginItem(Condition? condition, string? comment = null)
    {
        If(condition);
        if (comment is not null)
        {
            w.Line($"    /* {comment} */");
        }

        w.Write($"{Indent(_depth)}OBJECT ");
    }

    public override void EndItem(Condition? condition) => w.Line(condition is null ? "END," : "END,\n#endif");

    public override void StringItem(Condition? condition, string value)
    {
        using var guard = new IfBlock(w, condition);
        w.Line($"{Indent(_depth)}QLIT_QSTR(\"{value}\"),");
    }

    public override void BeginList(string key)
    {
        w.Line($$"""{ "{{key}}", ARRAY""");
        _depth++;
    }

    public override void EndList() => w.Write($$"""{{Indent(--_depth)}}END }, """);

    public override void String(string key, string value) => w.Write($"STRING(\"{key}\", \"{value}\"), ");

    public override void True(string key) => w.Write($$"""{ "{{key}}", QLIT_QBOOL(true) }, """);

    public override void Null(string key) => w.Write($$"""{ "{{key}}", QLIT_QNULL }, """);

    private void If(Condition? condition)
    {
        if (condition is not null)
        {
            w.Line($"#if {Guards.Text(condition)}");
        }
    }
}

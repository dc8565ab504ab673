using Qapi.Compiler.Model;

namespace Qapi.Compiler.Emit.C;

/// <summary>Writes #if now and #endif when it is disposed, or nothing if there is no condition.</summary>
internal readonly struct IfBlock : IDisposable
{
    private readonly CodeWriter? _writer;

    public IfBlock(CodeWriter writer, Condition? condition)
    {
        if (condition is not null)
        {
            _writer = writer;
            writer.Line($"#if {Guards.Text(condition)}");
        }
    }

    public void Dispose() => _writer?.Line("#endif");
}

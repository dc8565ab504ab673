using Qapi.Compiler.Diagnostics;

namespace Qapi.Build;

/// <summary>
/// A diagnostic with all that an error list can show. The position is line, column, end line and end column.
/// </summary>
internal sealed record LogLine(string Code, string File, int[] Position, string Text)
{
    /// <summary>A diagnostic with no place of its own is put on <paramref name="file"/>.</summary>
    public static LogLine Of(Diagnostic diagnostic, string file)
    {
        var at = diagnostic.Location;
        var notes = diagnostic.Notes.Select(note =>
            $" [{Errors.Printable(note.Location.Path)}({note.Location.Line},{note.Location.Column}): {note.Message}]"
        );
        return new LogLine(
            diagnostic.Code,
            at?.Path ?? file,
            at is null ? [0, 0, 0, 0] : [at.Line, at.Column, at.EndLine, at.EndColumn],
            diagnostic.Message + string.Concat(notes)
        );
    }

    public static LogLine Read(BinaryReader reader) =>
        new(
            reader.ReadString(),
            reader.ReadString(),
            [reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32()],
            reader.ReadString()
        );

    public void Write(BinaryWriter writer)
    {
        writer.Write(Code);
        writer.Write(File);
        Array.ForEach(Position, writer.Write);
        writer.Write(Text);
    }

    public void Log(QapiTask task, bool asError)
    {
        var help = Uri.TryCreate(task.HelpPage, UriKind.Absolute, out var page)
            ? $"{page.AbsoluteUri}#{Code.ToLowerInvariant()}"
            : null;
        Action<string?, string, string?, string?, string, int, int, int, int, string, object[]> log = asError
            ? task.Log.LogError
            : task.Log.LogWarning;
        log(null, Code, null, help, File, Position[0], Position[1], Position[2], Position[3], "{0}", [Text]);
    }
}

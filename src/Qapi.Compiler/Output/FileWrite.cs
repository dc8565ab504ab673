using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Output;

/// <summary>The steps that bring one file up to date. Each returns an error or null, or throws a file error.</summary>
internal sealed class FileWrite(OutputFile file)
{
    private bool _replaces;
    private string? _uncommitted;

    public string Path => file.Path;

    public bool IsNeeded { get; private set; }

    public Diagnostic? Inspect()
    {
        var old = new FileInfo(Path);
        _replaces = old.Exists;
        IsNeeded = !_replaces || !HasContent(old);
        if (!_replaces || !IsNeeded)
        {
            // A killed run may have left it, and no later step is going to use it.
            OutputWriter.TryDelete(Path + OutputWriter.StagingSuffix);
        }

        if (!_replaces)
        {
            return (int)old.Attributes == -1 ? null : Errors.CannotWrite(Path, "a folder has that name");
        }

        if (IsNeeded && !file.MayReplaceForeign && old.Length > 0 && !OutputWriter.HasMarker(Path))
        {
            return Errors.ForeignFile(Path);
        }

        return IsNeeded && old.IsReadOnly ? Errors.CannotWrite(Path, "it is read-only") : null;
    }

    public Diagnostic? CreateFolder()
    {
        Directory.CreateDirectory(Paths.Folder(Path) + ".");
        return null;
    }

    /// <summary>Writes beside the old file. A new one has nothing to spare, and goes straight to its place.</summary>
    public Diagnostic? Stage()
    {
        _uncommitted = _replaces ? Path + OutputWriter.StagingSuffix : Path;
        var mode = _replaces ? FileMode.Create : FileMode.OpenOrCreate;
        using var stream = new FileStream(_uncommitted, mode, FileAccess.Write, FileShare.Read, bufferSize: 1);
        stream.Write(file.Bytes, 0, file.Bytes.Length);
        return null;
    }

    public Diagnostic? Commit()
    {
        if (_replaces)
        {
            File.Replace(_uncommitted, Path, destinationBackupFileName: null);
        }

        _uncommitted = null;
        return null;
    }

    public void Abandon()
    {
        if (_uncommitted is not null)
        {
            OutputWriter.TryDelete(_uncommitted);
        }
    }

    private bool HasContent(FileInfo old)
    {
        if (old.Length != file.Bytes.Length)
        {
            return false;
        }

        // A pipe or a device has no length, and must not be read.
        return old.Length == 0 || File.ReadAllBytes(Path).SequenceEqual(file.Bytes);
    }
}

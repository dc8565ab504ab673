using System.Text;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Emit;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Output;

/// <summary>A file to put on disk.</summary>
/// <param name="Path">Where it goes.</param>
/// <param name="Bytes">Its content.</param>
/// <param name="MayReplaceForeign">Whether it may replace a file that does not carry our marker.</param>
internal sealed record OutputFile(string Path, byte[] Bytes, bool MayReplaceForeign);

/// <summary>
/// The one place that changes generated files. A file that is up to date keeps its timestamp. The others are all
/// written beside their places before any is moved in, so a full disk or a kill leaves each old file whole.
/// </summary>
internal static class OutputWriter
{
    /// <summary>Ends the name of a file that is not in its place yet.</summary>
    public const string StagingSuffix = ".qapi-new";

    /// <summary>Returns the error that stopped it, if any.</summary>
    public static Diagnostic? Write(IReadOnlyList<OutputFile> files, CancellationToken cancellation = default)
    {
        var staged = new List<string>();
        var folders = new HashSet<string>();
        var path = "";
        try
        {
            var changed = new List<OutputFile>();
            foreach (var file in files)
            {
                var old = new FileInfo(path = file.Path);
                if (!old.Exists || !HasContent(old, file.Bytes))
                {
                    changed.Add(file);
                    if (FindObstacle(old, file) is { } obstacle)
                    {
                        return obstacle;
                    }
                }
            }

            foreach (var file in changed)
            {
                cancellation.ThrowIfCancellationRequested();
                if (folders.Add(Paths.Folder(path = file.Path)))
                {
                    Directory.CreateDirectory(Paths.Folder(path) + ".");
                }

                staged.Add(path);
                Stage(file);
            }

            foreach (var file in changed)
            {
                MoveIn(path = file.Path);
            }

            staged.Clear();
            return null;
        }
        catch (Exception e) when (Paths.IsFileError(e))
        {
            return Errors.CannotWrite(path, e.Message.Replace(StagingSuffix, ""));
        }
        finally
        {
            staged.ForEach(left => TryDelete(left + StagingSuffix));
        }
    }

    /// <summary>Whether a file starts as ours do. An empty one, as a power cut can leave, holds nothing to lose.</summary>
    public static bool HasMarker(string path)
    {
        using var stream = Open(path);
        var start = new byte[128];
        var text = Encoding.ASCII.GetString(start, 0, stream.Read(start, 0, start.Length));
        return text.Length == 0 || text.Split('\n')[0].Contains(GeneratedFile.Marker);
    }

    /// <summary>Returns the error if the file is still there.</summary>
    public static Diagnostic? TryDelete(string path)
    {
        try
        {
            if (File.Exists(path))
            {
                File.Delete(path);
            }

            return null;
        }
        catch (Exception e) when (Paths.IsFileError(e))
        {
            return Errors.CannotDelete(path, e.Message);
        }
    }

    /// <summary>Removes the folders that deleted files have left empty, up to and including <paramref name="root"/>.</summary>
    public static void PruneFolders(IEnumerable<string> deleted, string root)
    {
        foreach (var start in deleted.Select(Paths.Folder).Distinct())
        {
            for (var folder = start; folder.HasPrefix(root) && TryDeleteIfEmpty(folder);)
            {
                folder = Paths.Folder(folder.Substring(0, folder.Length - 1));
            }
        }
    }

    private static bool TryDeleteIfEmpty(string folder)
    {
        try
        {
            // Deleting a link to a folder would succeed, and the link is the user's.
            var info = new DirectoryInfo(folder.Substring(0, folder.Length - 1));
            var isEmpty = !info.Attributes.HasFlag(FileAttributes.ReparsePoint) && !info.EnumerateFileSystemInfos().Any();
            if (isEmpty)
            {
                info.Delete();
            }

            return isEmpty;
        }
        catch (Exception e) when (Paths.IsFileError(e))
        {
            return false;
        }
    }

    private static FileStream Open(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 1);

    private static bool HasContent(FileInfo file, byte[] bytes) =>
        file.Length == bytes.Length && (bytes.Length == 0 || File.ReadAllBytes(file.FullName).SequenceEqual(bytes));

    private static Diagnostic? FindObstacle(FileInfo old, OutputFile file)
    {
        if (!old.Exists)
        {
            return (int)old.Attributes == -1 ? null : Errors.CannotWrite(file.Path, "a folder has that name");
        }

        if (!file.MayReplaceForeign && old.Length > 0 && !HasMarker(file.Path))
        {
            return Errors.ForeignFile(file.Path);
        }

        return old.IsReadOnly ? Errors.CannotWrite(file.Path, "it is read-only") : null;
    }

    private static void Stage(OutputFile file)
    {
        using var stream = new FileStream(file.Path + StagingSuffix, FileMode.Create, FileAccess.Write, FileShare.Read, 1);
        stream.Write(file.Bytes, 0, file.Bytes.Length);
    }

    private static void MoveIn(string path)
    {
        if (File.Exists(path))
        {
            File.Replace(path + StagingSuffix, path, destinationBackupFileName: null);
        }
        else
        {
            File.Move(path + StagingSuffix, path);
        }
    }
}

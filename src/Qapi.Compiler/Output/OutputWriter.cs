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
/// The one place that changes generated files. A file that is up to date keeps its timestamp. All the others are
/// written before any replaces an old one, so a full disk or a kill leaves each old file whole.
/// </summary>
internal static class OutputWriter
{
    /// <summary>Ends the name of a file that is not in its place yet.</summary>
    public const string StagingSuffix = ".qapi-new";

    /// <summary>Returns the error that stopped it, if any.</summary>
    /// <param name="files">The files.</param>
    /// <param name="beforeChange">Runs if a file has to change, once all are known to be fit for that.</param>
    /// <param name="cancellation">Has no effect once files are being put in place.</param>
    public static Diagnostic? Write(
        IReadOnlyList<OutputFile> files,
        Func<Diagnostic?>? beforeChange = null,
        CancellationToken cancellation = default
    )
    {
        var writes = files.Select(file => new FileWrite(file)).ToList();
        try
        {
            var error = Each(writes, write => write.Inspect(), cancellation);
            var changed = writes.FindAll(write => write.IsNeeded);
            var folders = new HashSet<string>();
            error ??= changed.Count > 0 ? beforeChange?.Invoke() : null;
            error ??= Each(
                changed.FindAll(write => folders.Add(Paths.Folder(write.Path))),
                write => write.CreateFolder(),
                cancellation
            )
                ?? Each(changed, write => write.Stage(), cancellation)
                ?? Each(changed, write => write.Commit(), CancellationToken.None);
            return error;
        }
        finally
        {
            writes.ForEach(write => write.Abandon());
        }
    }

    /// <summary>
    /// Whether a file starts as ours do. An empty one, as a power cut can leave, holds nothing to lose.
    /// </summary>
    public static bool HasMarker(string path)
    {
        using var stream = DiskSources.Open(path);
        var start = new byte[128];
        var text = Encoding.ASCII.GetString(start, 0, stream.Read(start, 0, start.Length));
        return text.Length == 0 || text.Split('\n')[0].Contains(GeneratedFile.Marker);
    }

    /// <summary>We make no links. On Windows, ordinary files of a cloud drive would pass for them.</summary>
    public static bool IsLink(FileInfo file) =>
        !Paths.IsWindows && file.Attributes.HasFlag(FileAttributes.ReparsePoint);

    /// <summary>The spelling by which paths are compared. One that is not valid stays, and fails when used.</summary>
    public static string FullPath(string path)
    {
        try
        {
            return Path.GetFullPath(path);
        }
        catch (Exception e) when (Paths.IsFileError(e))
        {
            return path;
        }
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

    /// <summary>
    /// Removes the folders that deleted files have left empty, up to and including <paramref name="root"/>.
    /// </summary>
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
            var isEmpty =
                !info.Attributes.HasFlag(FileAttributes.ReparsePoint) && !info.EnumerateFileSystemInfos().Any();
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

    /// <summary>Takes a step for every file, and returns the error of the first that has one.</summary>
    private static Diagnostic? Each(
        List<FileWrite> writes,
        Func<FileWrite, Diagnostic?> step,
        CancellationToken cancellation
    )
    {
        var errors = Work.Map(writes, write =>
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                return step(write);
            }
            catch (Exception e) when (Paths.IsFileError(e))
            {
                return Errors.CannotWrite(write.Path, e.Message.Replace(StagingSuffix, ""));
            }
        });
        return Array.Find(errors, error => error is not null);
    }
}

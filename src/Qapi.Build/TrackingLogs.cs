using System.Text;

namespace Qapi.Build;

/// <summary>The two files from which Visual Studio learns what a C++ project's tool reads and writes.</summary>
internal static class TrackingLogs
{
    /// <summary>
    /// The schemas lead to the stamp. An unchanged output keeps its old time, so as the schemas' output it would look
    /// out of date for ever. It is listed as its own source instead, which still lets Clean find it.
    /// </summary>
    public static PlannedFile[] Plan(QapiSchemaTask task, Generation generation)
    {
        var inputs = generation
            .Entries.Where(entry => entry.Kind == EntryKind.Input)
            .Select(entry => entry.Path)
            .ToList();
        if (task.TrackingLogFolder.Length == 0 || inputs.Count == 0)
        {
            return [];
        }

        var outputs = generation.Files.ConvertAll(file => file.Path);
        var root = "^" + Native(inputs[0]);
        return
        [
            Log(task, "read", [root, .. inputs.Select(Native), .. outputs]),
            Log(task, "write", [root, task.StampFile, .. outputs.SelectMany(output => new[] { "^" + output, output })]),
        ];
    }

    private static string Native(string path) => path.Replace('/', Path.DirectorySeparatorChar);

    private static PlannedFile Log(QapiSchemaTask task, string kind, List<string> lines) =>
        new(
            EntryKind.Bookkeeping,
            Path.Combine(task.TrackingLogFolder, $"Qapi.{kind}.1u.tlog"),
            Encoding.Unicode.GetBytes($"\uFEFF{string.Join("\r\n", lines)}\r\n")
        );
}

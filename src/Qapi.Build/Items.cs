using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

namespace Qapi.Build;

/// <summary>Turns paths into MSBuild items.</summary>
internal static class Items
{
    private const string Special = "%;$@'*?()";
    private static readonly char[] SpecialCharacters = Special.ToCharArray();

    public static ITaskItem[] Of(List<Entry> entries, EntryKind kind)
    {
        var items = new List<ITaskItem>();
        foreach (var entry in entries)
        {
            if (entry.Kind == kind && (entry.Time != 0 || !entry.IsOutput))
            {
                items.Add(Of(entry.Path));
            }
        }

        return [.. items];
    }

    // TaskItem takes its text as escaped already, and would turn "%41" into "A".
    public static ITaskItem Of(string path) =>
        new TaskItem(path.IndexOfAny(SpecialCharacters) < 0 ? path : Escape(path));

    private static string Escape(string path) =>
        string.Concat(path.Select(c => Special.IndexOf(c) < 0 ? c.ToString() : $"%{(int)c:X2}"));
}

using Microsoft.Build.Framework;
using Qapi.Compiler;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Build;

/// <summary>A QapiSchema item, with its metadata checked and its defaults filled in.</summary>
/// <param name="Path">The schema's full path.</param>
/// <param name="Name">Names the schema's own folder and dependency file, and is unique in the project.</param>
/// <param name="OutputDir">A full path with a final separator.</param>
/// <param name="Options">The rest of the metadata.</param>
internal sealed record SchemaItem(string Path, string Name, string OutputDir, CompilerOptions Options)
{
    public const string RuleExtension = ".d";

    // What the tasks and targets keep under the project's name, beside the schemas' folders.
    private static readonly string[] StateExtensions =
    [
        ".state",
        ".stamp",
        ".stale",
        ".pack",
        ".surroundings",
        ".names.cs",
    ];

    public bool IsBuilt { get; private init; }

    /// <summary>The text of each metadata.</summary>
    public required Func<string, string> Metadata { get; init; }

    public static List<SchemaItem> ReadAll(QapiSchemaTask task, BuildLog log)
    {
        var schemas = new List<SchemaItem>();
        var seen = new HashSet<string>();
        var names = new HashSet<string>(
            StateExtensions.Select(extension => Paths.FileName(task.StateStem) + extension),
            StringComparer.OrdinalIgnoreCase
        );
        var built = task.Schemas.Where(item => !IsExcluded(item.GetMetadata));
        foreach (var item in built.Where(item => seen.Add(QapiSchemaTask.Describe(item))))
        {
            var name = ClaimName(Paths.Stem(item.GetMetadata("FullPath")), names);
            var schema = Read(item.GetMetadata, name, task, task.RootNamespace, out var errors);
            errors.ForEach(error => log.Report(error, schema.Path));
            if (errors.Count == 0)
            {
                schemas.Add(schema);
            }
        }

        return schemas;
    }

    /// <summary>All the items, also those that are excluded or have errors.</summary>
    public static List<SchemaItem> ReadForClean(QapiTask task) =>
        [
            .. task.Schemas.Select(item =>
                Read(item.GetMetadata, Paths.Stem(item.GetMetadata("FullPath")), task, "", out _)
            ),
        ];

    /// <summary>What this item would be with other metadata.</summary>
    public SchemaItem With(Func<string, string> metadata, QapiSchemaTask task) =>
        Read(metadata, Name, task, task.RootNamespace, out _);

    /// <summary>A path that is not valid becomes "".</summary>
    private static SchemaItem Read(
        Func<string, string> metadata,
        string name,
        QapiTask task,
        string rootNamespace,
        out List<Diagnostic> errors
    )
    {
        var reader = new OptionReader(key => Setting(metadata, key, rootNamespace));
        var options = reader.Read();
        var output = metadata("OutputDir").Trim();
        var folder =
            output.Length == 0
                ? System.IO.Path.GetFullPath($"{Paths.Folder(task.StateStem)}{name}/")
                : FindFolder("OutputDir", output, task, reader.Errors);
        options = options with
        {
            SearchPath = FindFolders("SearchPath", options.SearchPath, task, reader.Errors),
            BaselineSearchPath = FindFolders("BaselineSearchPath", options.BaselineSearchPath, task, reader.Errors),
            References = [.. options.References.Select(given => FindFile("References", given, task, reader.Errors))],
            Baseline = FindFile("Baseline", options.Baseline, task, reader.Errors),
            AcceptedBreaks = FindFile("AcceptedBreaks", options.AcceptedBreaks, task, reader.Errors),
            ChangeReport =
            [
                .. options.ChangeReport.Select(given => FindFile("ChangeReport", given, task, reader.Errors)),
            ],
            Export = options.Export || metadata("Export").Trim().Length == 0,
        };
        errors = reader.Errors;
        return new SchemaItem(metadata("FullPath"), name, folder, options)
        {
            IsBuilt = !IsExcluded(metadata),
            Metadata = metadata,
        };
    }

    private static string ClaimName(string stem, HashSet<string> taken)
    {
        var name = stem;
        for (var number = 2; taken.Contains(name) || taken.Contains(name + RuleExtension); number++)
        {
            name = $"{stem}-{number}";
        }

        taken.UnionWith([name, name + RuleExtension]);
        return name;
    }

    private static bool IsExcluded(Func<string, string> metadata) =>
        metadata("ExcludedFromBuild").Trim().Equals("true", StringComparison.OrdinalIgnoreCase);

    public static string Setting(ITaskItem item, string key, string rootNamespace) =>
        Setting(item.GetMetadata, key, rootNamespace);

    private static string Setting(Func<string, string> metadata, string key, string rootNamespace) =>
        metadata(key) is var text && text.Length == 0 && key == "Namespace" ? AsNamespace(rootNamespace) : text;

    /// <summary>A root namespace comes from the project's file name, and need not be valid C#.</summary>
    private static string AsNamespace(string name) =>
        string.Join(
            ".",
            name.Split(['.'], StringSplitOptions.RemoveEmptyEntries)
                .Select(part =>
                    (char.IsDigit(part[0]) ? "_" : "")
                    + string.Concat(part.Select(c => char.IsLetterOrDigit(c) ? c : '_'))
                )
        );

    private static string FindFile(string metadata, string given, QapiTask task, List<Diagnostic> errors) =>
        given.Length == 0 ? "" : FindFolder(metadata, given, task, errors).TrimEnd('/', '\\');

    private static string[] FindFolders(
        string metadata,
        IEnumerable<string> given,
        QapiTask task,
        List<Diagnostic> errors
    ) => [.. given.Select(folder => FindFolder(metadata, folder, task, errors))];

    private static string FindFolder(string metadata, string given, QapiTask task, List<Diagnostic> errors)
    {
        try
        {
            var folder = System.IO.Path.Combine(task.ProjectFolder, given.Replace('\\', '/'));
            return System.IO.Path.GetFullPath(folder + "/");
        }
        catch (Exception e) when (Paths.IsFileError(e))
        {
            errors.Add(Errors.BadOption(metadata, given, "a valid path"));
            return "";
        }
    }
}

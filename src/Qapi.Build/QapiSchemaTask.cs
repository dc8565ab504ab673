using System.Globalization;
using System.Text;
using Microsoft.Build.Framework;
using Qapi.Build.Sharing;

namespace Qapi.Build;

/// <summary>What the two tasks that look at schemas take and give.</summary>
public abstract class QapiSchemaTask : QapiTask
{
    private static readonly string[] MetadataNames =
    [
        "FullPath",
        "ExcludedFromBuild",
        "Language",
        "OutputDir",
        "SearchPath",
        "Only",
        "Baseline",
        "BaselineSearchPath",
        "BaselineRole",
        "AcceptedBreaks",
        "ChangeReport",
        "CheckExamples",
        "References",
        "Share",
        "Export",
        "Prefix",
        "SymbolPrefix",
        "Dialect",
        "Runtime",
        "Qemu",
        "Unity",
        "Server",
        "Sockets",
        "Client",
        "Unmask",
        "Builtins",
        "Tracing",
        "Namespace",
        "Access",
        "Documentation",
        "Title",
    ];

    /// <summary>An item with the metadata that the project gives to every schema.</summary>
    public ITaskItem? Defaults { get; set; }

    /// <summary>The referenced projects and packages that may have schemas.</summary>
    public ITaskItem[] References { get; set; } = [];

    /// <summary>The project's own C# files, if it has <see cref="References"/>.</summary>
    public ITaskItem[] Code { get; set; } = [];

    /// <summary>The default for the Namespace metadata.</summary>
    public string RootNamespace { get; set; } = "";

    /// <summary>The folder for Visual C++'s tracking logs, or "" in other projects.</summary>
    public string TrackingLogFolder { get; set; } = "";

    /// <summary>The project's property of this name.</summary>
    public string NoWarn { get; set; } = "";

    /// <summary>The project's property of this name.</summary>
    public string WarningsAsErrors { get; set; } = "";

    /// <summary>The project's property of this name.</summary>
    public string WarningsNotAsErrors { get; set; } = "";

    /// <summary>The project's property of this name.</summary>
    public string TreatWarningsAsErrors { get; set; } = "";

    /// <summary>The schemas and the files that they include.</summary>
    [Output]
    public ITaskItem[] Inputs { get; private set; } = [];

    /// <summary>
    /// The C files that have code in them. Each has the metadata ObjectFolder, named for its own folder.
    /// </summary>
    [Output]
    public ITaskItem[] Sources { get; private set; } = [];

    /// <summary>The C headers.</summary>
    [Output]
    public ITaskItem[] Headers { get; private set; } = [];

    /// <summary>The folders that a C compiler must search.</summary>
    [Output]
    public ITaskItem[] IncludeDirectories { get; private set; } = [];

    /// <summary>The C# files.</summary>
    [Output]
    public ITaskItem[] CSharpSources { get; private set; } = [];

    internal SharingInputs Sharing => field ??= new SharingInputs(this);

    internal static string Describe(ITaskItem schema)
    {
        var text = new StringBuilder();
        foreach (var name in MetadataNames)
        {
            text.Append(schema.GetMetadata(name)).Append('\0');
        }

        return text.ToString();
    }

    /// <summary>Everything besides files that decides what is generated, and whether that succeeds.</summary>
    internal string Settings()
    {
        var self = typeof(QapiTask).Assembly;
        var text = new StringBuilder(
            string.Join(
                "\0",
                self.Location,
                self.ManifestModule.ModuleVersionId.ToString(),
                // Loading the compiler, to ask for its version too, would slow every build.
                File.GetLastWriteTimeUtc(Path.Combine(Path.GetDirectoryName(self.Location), "Qapi.Compiler.dll"))
                    .Ticks.ToString(CultureInfo.InvariantCulture),
                Frameworks,
                RootNamespace,
                TrackingLogFolder,
                NoWarn,
                WarningsAsErrors,
                WarningsNotAsErrors,
                TreatWarningsAsErrors
            )
        );
        foreach (var schema in Schemas)
        {
            text.Append('\0').Append(Describe(schema));
        }

        if (Schemas.Length > 1 && Defaults is not null)
        {
            text.Append(Describe(Defaults));
        }

        if (References.Length > 0)
        {
            text.Append(DescribeReferences());
        }

        return text.ToString();
    }

    /// <summary>Gives an earlier build's results as this one's.</summary>
    internal void Repeat(BuildState state)
    {
        Publish(state);
        foreach (var warning in state.Warnings)
        {
            warning.Log(this, asError: false);
        }
    }

    internal void Publish(BuildState state)
    {
        Inputs = Items.Of(state.Entries, EntryKind.Input);
        var shared = Items.Of(state.Entries, EntryKind.SharedSource);
        foreach (var source in shared)
        {
            source.SetMetadata("Shared", "true");
        }

        Sources = [.. Items.Of(state.Entries, EntryKind.CSource), .. shared];
        Headers = Items.Of(state.Entries, EntryKind.CHeader);
        IncludeDirectories = Items.Of(state.Entries, EntryKind.IncludeDirectory);
        CSharpSources = Items.Of(state.Entries, EntryKind.CSharpSource);
        foreach (var source in TrackingLogFolder.Length > 0 ? Sources : [])
        {
            source.SetMetadata("ObjectFolder", ContentHash.ShortName(Path.GetDirectoryName(source.ItemSpec)));
        }
    }

    // A method of its own, so that a project without references does not load what this needs.
    private string DescribeReferences() => Sharing.ToString();
}

using Qapi.Compiler.Emit;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Output.Records;

/// <summary>What 'qapi-gen --remove-orphans' has in a folder for one schema.</summary>
internal sealed record RunRecord(string Path, List<string> Files) : OutputRecord(Path, Files)
{
    private const string Suffix = ".qapi-outputs";
    private const string Heading = $"# {GeneratedFile.Marker}, for --remove-orphans. Do not edit.";
    private const string UnfinishedHeading = Heading + " The last run did not finish.";

    /// <summary>Only a run that was stopped can have left an empty file.</summary>
    public override Proof Proof => IsUnfinished ? Proof.MarkerOrEmpty : Proof.Marker;

    private bool IsUnfinished { get; init; }

    /// <summary>Runs for other languages have their own record, so that they may share the folder.</summary>
    public static string PathOf(string folder, string schema, CompilerOptions options) =>
        $"{folder}.{options.Prefix}{Paths.Stem(schema)}."
        + options.Languages.ToString().Replace(", ", "-").ToLowerInvariant()
        + Suffix;

    public static bool IsNamed(string path) => path.HasSuffix(Suffix);

    public static RunRecord Parse(string path, string[] lines) =>
        new(path, Resolve(Paths.Folder(path), lines.Skip(1))) { IsUnfinished = lines[0] == UnfinishedHeading };

    public override OutputRecord WhileChanging(IEnumerable<string> files) =>
        this with
        {
            Files = [.. files],
            IsUnfinished = true,
        };

    protected override IEnumerable<string> Lines() =>
        Files.Select(file => Paths.Relative(Folder, file)).Prepend(IsUnfinished ? UnfinishedHeading : Heading);
}

using Microsoft.Build.Framework;
using Qapi.Build.Sharing;
using Qapi.Compiler.Output;
using Qapi.Compiler.Sharing;
using Qapi.Compiler.Sharing.UserCode;

namespace Qapi.Build;

/// <summary>Lets a project find the types that a reference has borrowed, through that reference's namespace.</summary>
[MSBuildMultiThreadableTask]
public sealed class QapiPassNames : QapiTask
{
    /// <summary>The referenced projects and packages that may have schemas.</summary>
    public ITaskItem[] References { get; set; } = [];

    /// <summary>The C# files that the project is about to compile.</summary>
    public ITaskItem[] Code { get; set; } = [];

    /// <summary>Where to write the aliases.</summary>
    [Required]
    public string AliasFile { get; set; } = "";

    /// <summary>That file, if any alias is needed.</summary>
    [Output]
    public ITaskItem[] Sources { get; private set; } = [];

    /// <inheritdoc/>
    public override bool Execute()
    {
        // Only one of two references can have borrowed from the other.
        var files = ManifestFiles.Of(References);
        if (files.Count > 1)
        {
            Pass(ManifestFiles.WithCSharp(files).FindAll(manifest => PassedNames.Of(manifest).Any()));
        }

        return !Log.HasLoggedErrors;
    }

    private void Pass(List<Manifest> borrowers)
    {
        var offers = borrowers.SelectMany(PassedNames.Of).ToList();
        var code = new ProjectCode(
            this,
            Code,
            offers,
            borrowers.ConvertAll(each => each.Namespace),
            readsGenerated: true
        );
        var names = new PassedNames(borrowers, code.Own, code.Referenced);
        names.Warnings.ForEach(each => LogLine.Of(each.Warning, each.File).Log(this, asError: false));
        if (names.Emit() is { } bytes)
        {
            var fault = OutputWriter.Write([new OutputFile(AliasFile, bytes, MayReplaceForeign: false)]);
            new BuildLog(this, policy: null, isDesignTime: false).Report(fault);
            Sources = [Items.Of(AliasFile)];
        }
    }
}

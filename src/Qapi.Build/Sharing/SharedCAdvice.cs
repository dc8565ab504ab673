using Qapi.Compiler;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Build.Sharing;

/// <summary>
/// Warns where sharing C, which is on by default, changes what a project gets. Only its own Share says which it means.
/// </summary>
internal static class SharedCAdvice
{
    public static IEnumerable<Diagnostic> For(QapiSchemaTask task, SchemaItem schema, Compilation output)
    {
        var hasChosen = schema.Metadata("Share").Trim().Length > 0;
        if (hasChosen || output.CImports is not { } imports)
        {
            yield break;
        }

        // A vcxproj compiles QapiGeneratedSource by itself.
        var isOwnFolder = !task.IsIntermediate(schema.OutputDir);
        if (imports.Unlinked is { } owner && isOwnFolder && !task.Project.HasSuffix(".vcxproj"))
        {
            yield return Errors.OutputDirLacksSources(owner.Title);
        }

        if (imports.ForeignEvent is var (name, prefix))
        {
            yield return Errors.EventGoesElsewhere(name, Emitter(prefix), Emitter(schema.Options.Prefix));
        }
    }

    private static string Emitter(string prefix) => Ascii.Fold(prefix) + "qapi_event_emit";
}

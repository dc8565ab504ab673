using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Semantics;
using Qapi.Compiler.Syntax;
using Qapi.Compiler.Syntax.Json;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Compatibility;

/// <summary>Reads the baseline and the accepted breaks, runs the comparison, and reports what is left.</summary>
internal sealed class BaselineCheck(
    CompilerOptions options,
    ISourceProvider sources,
    IncludeSearch search,
    DiagnosticBag diagnostics
)
{
    private readonly List<Gap> _gaps = [];

    /// <summary>Every file that was read, or could not be.</summary>
    public List<string> Inputs { get; } = [];

    /// <summary>Returns null if there was no comparison.</summary>
    public ChangeLog? Run(Schema schema, IReadOnlyList<SourceFile> files)
    {
        var own = new Side(schema, files[0]);
        if (Load(options.Baseline, new SharedFiles(files, sources)) is not { } baseline)
        {
            return null;
        }

        var isServer =
            options.BaselineRole == BaselineRole.Server
            || (options.BaselineRole == BaselineRole.Unset && baseline.IsReply);
        var log = isServer
            ? new ChangeLog(own, baseline, newIsServer: true)
            : new ChangeLog(baseline, own, newIsServer: false);
        var roots = new Roots(options.Only, log.Old.Schema);
        var comparison = new Comparison(log, roots);
        if (!comparison.Run())
        {
            diagnostics.Add(
                Errors.PastLimit(
                    own.Main.Span(0, 0),
                    "the number of members and values to compare with the baseline",
                    Limits.ComparedParts,
                    "compare fewer commands, with Only"
                )
            );
            return null;
        }

        log.Gaps.AddRange(_gaps);
        log.Gaps.AddRange(
            comparison.HasCompared ? Omissions.OfParts(log, roots, own) : [Omissions.OfEverything(log, roots, own)]
        );
        Report(log, own);
        return log;
    }

    private void Report(ChangeLog log, Side own)
    {
        var isServer = log.NewIsServer;
        var accepted =
            options.AcceptedBreaks.Length > 0 ? options.AcceptedBreaks : AcceptedBreaks.Beside(own.Main.Path);
        if (!sources.Exists(accepted))
        {
            search.Misses.Add(accepted);
        }
        else if (Read(accepted) is { } file)
        {
            AcceptedBreaks.Apply(file, log, diagnostics);
        }

        foreach (var gap in log.Gaps.Where(gap => !gap.IsAccepted))
        {
            diagnostics.Add(gap.Report(accepted));
        }

        foreach (var change in log.Changes.Where(change => change is { IsBreak: true, IsAccepted: false }))
        {
            var (here, there) = isServer ? (change.Site.Old, change.Site.New) : (change.Site.New, change.Site.Old);
            var found = new Errors.Break(
                here ?? own.Main.Span(0, 0),
                change.Verdict == Verdict.Warning,
                change.Line,
                change.Consequence,
                change.Path == change.Trail.Root.Name ? "" : change.Path,
                accepted
            );
            diagnostics.Add(change.Rule.Report!(found).WithNote(there, isServer ? "on the server" : "in the baseline"));
        }
    }

    private Side? Load(string path, SharedFiles shared)
    {
        if (Read(path) is not { } main)
        {
            return null;
        }

        if (SavedSession.IsReply(main))
        {
            return new ReplyReader(main, diagnostics).Read() is { } reply ? new Side(reply, main, IsReply: true) : null;
        }

        // The most tolerant dialect reads every other's schemas. Nobody can act on warnings about the past.
        var context = new CheckContext(DialectRules.Of(Dialect.Legacy), new DiagnosticBag());
        var includes = search.Preferring(options.BaselineSearchPath, shared.IsSchemas);
        var loader = new SchemaLoader(sources, includes, context);
        loader.Load(path, main.Text);
        var schema = Checker.Check(loader, context, keepDocs: false);
        Inputs.AddRange(loader.Inputs);
        foreach (var error in context.Diagnostics.Sorted(loader.Files).Where(found => !found.IsWarning))
        {
            diagnostics.Add(error);
        }

        if (schema is null)
        {
            return null;
        }

        if (loader.Definitions.Count == 0)
        {
            diagnostics.Add(Errors.EmptyBaseline(loader.Files[0].Span(0, 0), string.IsNullOrWhiteSpace(main.Text)));
            return null;
        }

        _gaps.AddRange(shared.Find(loader));
        return new Side(schema, loader.Files[0]);
    }

    private SourceFile? Read(string path)
    {
        Inputs.Add(path);
        try
        {
            return new SourceFile(path, SourceDecoder.Decode(sources.Read(path)));
        }
        catch (IOException e)
        {
            diagnostics.Add(Errors.CannotRead(null, path, e.Message));
            return null;
        }
    }
}

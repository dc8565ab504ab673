using System.Globalization;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Semantics;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Compatibility;

/// <summary>Finds the files that both the schema and its baseline read, in which no change can show.</summary>
internal sealed class SharedFiles(IReadOnlyList<SourceFile> schemaFiles, ISourceProvider sources)
{
    private readonly ILookup<string, SourceFile> _own = schemaFiles.ToLookup(file => sources.Identify(file.Path));

    public bool IsSchemas(string path) => _own.Contains(sources.Identify(path));

    /// <summary>One gap for each shared file, with the shared files that it includes.</summary>
    public IEnumerable<Gap> Find(SchemaLoader baseline)
    {
        var pending = baseline
            .Modules.Zip(baseline.Files, (module, file) => (Module: module, File: file))
            .Where(pair => IsSchemas(pair.File.Path))
            .ToDictionary(pair => pair.Module, pair => pair.File);
        foreach (var module in baseline.Modules.Where(pending.ContainsKey))
        {
            var files = new List<SourceFile>();
            Take(module, files);
            yield return GapOf(module, files);
        }

        void Take(Module module, List<SourceFile> files)
        {
            files.Add(pending[module]);
            pending.Remove(module);
            foreach (var include in module.Includes.Where(pending.ContainsKey))
            {
                Take(include, files);
            }
        }
    }

    /// <summary>The line has a checksum, so that it accepts the files only as long as they stay as they are.</summary>
    private Gap GapOf(Module module, List<SourceFile> files)
    {
        var hash = Fnv.Hash(string.Concat(files.Select(file => file.Text)));
        var checksum = ((uint)(hash ^ (hash >> 32))).ToString("x8", CultureInfo.InvariantCulture);

        // In the file of accepted breaks '#' starts a comment, and in a report much else is markup.
        var name = string.Concat(Paths.FileName(module.Path).Select(c => Ascii.IsWord(c) || c is '-' or '.' ? c : '?'));
        var line = $"file '{name}' is shared with the baseline, at checksum {checksum}";
        var own = _own[sources.Identify(files[0].Path)].First();
        var place = own.IncludedAt ?? own.Span(0, 0);
        return new Gap(line, accepted =>
            module.IncludedAt is null
                ? Errors.BaselineIsOwnFile(place, own.Path, accepted, line)
                : Errors
                    .SharedWithBaseline(place, own.Path, files.Count - 1, accepted, line)
                    .WithNote(module.IncludedAt, "the baseline includes it here")
        );
    }
}

using System.Text;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.C;

/// <summary>
/// qapi-unity.c: all the sources in one, so that a compiler starts once and reads each header once. The runtime comes
/// first, and then <see cref="UnityNames"/> clears the way for the schema.
/// </summary>
internal sealed class UnityEmitter(CPlan plan, IReadOnlyList<GeneratedFile> files)
{
    private const string Include = "#include \"";

    private readonly HashSet<string> _paths = [.. files.Select(file => file.Path)];
    private readonly CodeWriter _w = new();

    public static string PathOf(CPlan plan) => plan.Files.Stem(plan.Main, "unity") + ".c";

    /// <summary>The files, with one source in place of those that it holds.</summary>
    public IEnumerable<GeneratedFile> Emit()
    {
        var joined = files.Where(file => file.Path.HasSuffix(".c") && !StaysApart(file)).ToList();
        var sources = joined.Where(file => file.Role == FileRole.CSource).ToLookup(file => file.IsRuntime);
        _w.Line($"/* {plan.NoticeOf(plan.Main)} */\n");
        _w.Write(plan.ForQemu ? "" : "#define q_is_unity\n");
        var schema = string.Concat(sources[false].Select(Section));
        if (sources.Contains(true))
        {
            // The built-in types use the runtime, whose first lines must precede every header of the C library.
            var runtime = sources[true].OrderBy(file => Paths.Folder(file.Path).Length == 0).Select(Section);
            WriteRuntime(string.Concat(runtime), schema);
        }

        _w.Line(plan.ForQemu ? $"{Include}qemu/osdep.h\"" : $"{Include}{plan.Files.Stem(plan.Main, "types")}.h\"");
        _w.Write(schema);
        return files.Except(joined).Append(new GeneratedFile(PathOf(plan), FileRole.CSource, _w.Take()));
    }

    /// <summary>
    /// QEMU's tree compiles the built-in types once for all its schemas, and its headers have macros like those of the
    /// introspection data. The headers of a reference may have names that this schema does not know, and so cannot
    /// keep clear of the runtime's.
    /// </summary>
    private bool StaysApart(GeneratedFile file) =>
        plan.ForQemu
            ? file.Path.HasPrefix("qapi-builtin-") || file.Path == plan.Files.Stem(plan.Main, "introspect") + ".c"
            : file.IsRuntime && plan.Imports.Needs.Count > 0;

    private void WriteRuntime(string runtime, string schema)
    {
        var headers = files.Where(file => file is { Role: FileRole.CHeader, IsRuntime: false });
        var names = new UnityNames(plan, _w, runtime, schema + string.Concat(headers.Select(file => file.Text)));
        names.BeforeRuntime();
        _w.Write(runtime);
        names.AfterRuntime();
    }

    /// <summary>A source, whose includes now start from the output folder.</summary>
    private string Section(GeneratedFile file)
    {
        var text = file.Text;
        var section = new StringBuilder($"\n/* ======== {file.Path} ======== */\n");
        var copied = text.IndexOf('\n') + 1;
        for (int at; (at = text.IndexOf(Include, copied, StringComparison.Ordinal)) >= 0;)
        {
            var start = at + Include.Length;
            section.Append(text, copied, start - copied);
            copied = text.IndexOf('"', start);
            var header = text.Substring(start, copied - start);
            var beside = Paths.Normalize(Paths.Folder(file.Path) + header);
            section.Append(_paths.Contains(beside) || header.HasPrefix("../") ? beside : header);
        }

        return section.Append(text, copied, text.Length - copied).ToString();
    }
}

using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Text;

namespace Qapi.Compiler;

/// <summary>Turns settings written as text, in item metadata or on a command line, into options.</summary>
/// <param name="setting">The text for a metadata name. Null or blank leaves the default.</param>
internal sealed class OptionReader(Func<string, string?> setting)
{
    private const int LongestPrefix = 100;

    public List<Diagnostic> Errors { get; } = [];

    public CompilerOptions Read() =>
        Validate(
            new CompilerOptions
            {
                Languages = ReadLanguages(),
                Dialect = (Dialect)Choice("Dialect", Text("Dialect"), "unset", "10.2", "2.7", "legacy"),
                SearchPath = List("SearchPath", ';'),
                Only = List("Only", ';', ',', ' ', '\t', '\r', '\n'),
                Baseline = Text("Baseline"),
                BaselineSearchPath = List("BaselineSearchPath", ';'),
                BaselineRole = (BaselineRole)Choice("BaselineRole", Text("BaselineRole"), "unset", "Earlier", "Server"),
                AcceptedBreaks = Text("AcceptedBreaks"),
                ChangeReport = List("ChangeReport", ';'),
                CheckExamples = Flag("CheckExamples", byDefault: false),
                References = List("References", ';'),
                Share = Flag("Share", byDefault: true),
                Export = Flag("Export", byDefault: false),
                Prefix = Text("Prefix"),
                Runtime = (CRuntime)Choice("Runtime", Text("Runtime"), "Bundled", "Qemu", "External"),
                Qemu = ReadRelease(),
                SymbolPrefix = Text("SymbolPrefix"),
                Unity = Flag("Unity", byDefault: false),
                Server = Flag("Server", byDefault: true),
                Sockets = Flag("Sockets", byDefault: false),
                Client = Flag("Client", byDefault: false),
                Unmask = Flag("Unmask", byDefault: false),
                Builtins = Flag("Builtins", byDefault: false),
                Tracing = Flag("Tracing", byDefault: false),
                Namespace = Text("Namespace"),
                InternalAccess = Choice("Access", Text("Access"), "Public", "Internal") == 1,
                Documentation = Flag("Documentation", byDefault: true),
                Title = Text("Title"),
            }
        );

    /// <summary>The faults in the options that are free text, and end up in code.</summary>
    public static IEnumerable<Diagnostic> Faults(CompilerOptions options)
    {
        var prefix = options.Prefix;
        if (prefix.Length > LongestPrefix || !Ascii.IsIdentifier(Ascii.Fold(prefix) + "_"))
        {
            yield return Diagnostics.Errors.BadOption(
                "Prefix",
                prefix,
                $"up to {LongestPrefix} letters, digits, '-', '_' and '.', with no digit first"
            );
        }

        var symbols = options.SymbolPrefix;
        if (symbols.Length > LongestPrefix || !Ascii.IsIdentifier(symbols + "_"))
        {
            yield return Diagnostics.Errors.BadOption(
                "SymbolPrefix",
                symbols,
                $"up to {LongestPrefix} letters, digits and '_', with no digit first"
            );
        }
        else if (symbols.Length > 0 && options.Runtime == CRuntime.Qemu && options.Languages.HasFlag(Languages.C))
        {
            yield return Diagnostics.Errors.SymbolPrefixInQemu(symbols);
        }

        if (options.Runtime == CRuntime.Qemu && options.Languages.HasFlag(Languages.C))
        {
            foreach (var part in Emit.C.RuntimeFiles.Each(options.Parts))
            {
                yield return Diagnostics.Errors.PartInQemu(part);
            }
        }

        foreach (var path in options.ChangeReport.Where(path => !Emit.Changes.ChangeReports.IsReport(path)))
        {
            yield return Diagnostics.Errors.BadOption("ChangeReport", path, "a file name that ends in .md or .json");
        }

        if (options.ChangeReport.Count > 0 && options.Baseline.Length == 0)
        {
            yield return Diagnostics.Errors.NeedsBaseline("ChangeReport");
        }

        if (options.Qemu is { } release && ReleaseFault(release, options) is { } fault)
        {
            yield return fault;
        }

        if (
            options.Languages.HasFlag(Languages.CSharp)
            && options.Namespace.Length > 0
            && !options.Namespace.Split('.').All(IsCSharpIdentifier)
        )
        {
            yield return Diagnostics.Errors.BadOption("Namespace", options.Namespace, "C# identifiers joined by '.'");
        }
    }

    private static Diagnostic? ReleaseFault(Version release, CompilerOptions options) =>
        !QemuRelease.IsSupported(release) ? Diagnostics.Errors.UnknownRelease(release.ToString())
        : options.Runtime != CRuntime.Qemu && options.Languages.HasFlag(Languages.C)
            ? Diagnostics.Errors.ReleaseOutsideQemu(release.ToString())
        : null;

    private static bool IsCSharpIdentifier(string name) =>
        name.Length > 0 && !char.IsDigit(name[0]) && name.All(c => char.IsLetterOrDigit(c) || c == '_');

    private CompilerOptions Validate(CompilerOptions options)
    {
        Errors.AddRange(Faults(options));
        return options;
    }

    private Languages ReadLanguages()
    {
        var languages = Languages.None;
        foreach (var name in List("Language", ';', ','))
        {
            languages |= (Languages)(1 << Choice("Language", name, "C", "CSharp", "Html"));
        }

        return languages == Languages.None ? Languages.C : languages;
    }

    private Version? ReadRelease()
    {
        var text = Text("Qemu");
        var release = QemuRelease.Parse(text);
        if (release is null && text.Length > 0)
        {
            Errors.Add(Diagnostics.Errors.UnknownRelease(text));
        }

        return release;
    }

    private string Text(string name) => setting(name)?.Trim() ?? "";

    private string[] List(string name, params char[] separators) =>
        [.. Text(name).Split(separators).Select(item => item.Trim()).Where(item => item.Length > 0)];

    private bool Flag(string name, bool byDefault) =>
        Text(name) is { Length: > 0 } text ? Choice(name, text, "true", "false") == 0 : byDefault;

    /// <summary>The index of the chosen word. The first is the default.</summary>
    private int Choice(string name, string text, params string[] words)
    {
        for (var i = 0; i < words.Length; i++)
        {
            if (text.Length == 0 || text.Equals(words[i], StringComparison.OrdinalIgnoreCase))
            {
                return i;
            }
        }

        Errors.Add(Diagnostics.Errors.BadOption(name, text, Diagnostics.Errors.OneOf(words)));
        return 0;
    }
}

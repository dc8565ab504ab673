using System.Globalization;
using Qapi.Compiler.Diagnostics;
using Qapi.Compiler.Model;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Emit.C;

/// <summary>The names and places of generated C files, which are QEMU's.</summary>
internal sealed class CFiles
{
    private readonly Schema _schema;
    private readonly string _prefix;
    private readonly bool _forQemu;
    private readonly Dictionary<Module, string> _paths = [];
    private readonly Dictionary<Module, string> _firstNames = [];

    public CFiles(Schema schema, CompilerOptions options)
    {
        _schema = schema;
        _prefix = options.Prefix;
        _forQemu = options.Runtime == CRuntime.Qemu;
        foreach (var module in schema.Modules)
        {
            _paths.Add(module, FileNames.Safe(_forQemu ? module.Path : FileNames.Inside(module.Path)));
        }

        Modules = [.. schema.Modules.Where(module => !_paths[module].HasPrefix("../"))];
        foreach (var module in schema.Modules)
        {
            FindFirstName(module);
        }
    }

    /// <summary>The modules to generate. QEMU's tree has generated those outside the main folder elsewhere.</summary>
    public IReadOnlyList<Module> Modules { get; }

    /// <summary>Keeps the guards apart from those of a reference, which has the same files.</summary>
    public string Salt { get; init; } = "";

    /// <summary>A path without its extension. The kind is "types", "visit" and so on.</summary>
    public string Stem(Module module, string kind)
    {
        if (module == _schema.Builtins)
        {
            return "qapi-builtin-" + kind;
        }

        return module == _schema.Modules[0]
            ? $"{_prefix}qapi-{kind}"
            : $"{Paths.Folder(_paths[module])}{_prefix}qapi-{kind}-{Paths.Stem(_paths[module])}";
    }

    /// <summary>How a file of one module names a header of another.</summary>
    public string Header(Module from, Module to, string kind)
    {
        var header = Stem(to, kind) + ".h";
        if (to == _schema.Builtins)
        {
            return _forQemu ? "qapi/" + header : header;
        }

        var folder = Paths.Folder(_paths[from]);
        return folder.Length == 0 ? header : Paths.Relative(folder, header);
    }

    /// <summary>An include guard. Its hash tells apart the same-named headers of two schemas.</summary>
    public string Guard(Module module, string path)
    {
        var hash = 2166136261;
        foreach (var c in path + (_firstNames.TryGetValue(module, out var name) ? name + Salt : ""))
        {
            hash = (hash ^ c) * 16777619;
        }

        var words = Array.ConvertAll(Paths.FileName(path).ToCharArray(), c => Ascii.IsWord(c) ? c : '_');
        return $"Q_{new string(words).ToUpperInvariant()}_{hash.ToString("X8", CultureInfo.InvariantCulture)}";
    }

    /// <summary>Reports modules whose files would be the same, also where names ignore case.</summary>
    public void CheckClashes(DiagnosticBag diagnostics)
    {
        var owners = new Dictionary<string, Module>(StringComparer.OrdinalIgnoreCase);
        foreach (var module in Modules)
        {
            var file = Stem(module, "types") + ".h";
            if (owners.TryGetValue(file, out var other))
            {
                diagnostics.Add(
                    Errors.FileNameClash(module.IncludedAt!, module.Path, other.Path, file, other.IncludedAt)
                );
            }
            else
            {
                owners.Add(file, module);
            }
        }
    }

    // The recursion follows first includes only, since the others are known by then, so the include limit bounds it.
    private string FindFirstName(Module module)
    {
        if (!_firstNames.TryGetValue(module, out var name))
        {
            var included = module.Includes.Select(FindFirstName).ToList();
            name =
                module.Definitions.Count > 0
                    ? module.Definitions[0].Author.Name
                    : included.Find(n => n.Length > 0) ?? "";
            _firstNames.Add(module, name);
        }

        return name;
    }
}

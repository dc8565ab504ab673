using Qapi.Compiler;

namespace Qapi.Testing;

/// <summary>A C compiler with the warnings that all our C must pass.</summary>
public sealed class CCompiler(string name, params string[] flags)
{
    private static readonly string[] Warnings =
    [
        "-Wall",
        "-Wextra",
        "-pedantic",
        "-Werror",
        "-Wshadow",
        "-Wconversion",
        "-Wvla",
        "-Wundef",
        "-Wformat=2",
        "-Wstrict-prototypes",
        "-Wmissing-prototypes",
        "-Wwrite-strings",
        "-Wno-format-nonliteral",
    ];

    private readonly string _program = Tools.Require(name);

    public static CCompiler Sanitizing(string name) =>
        new(name, "-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all");

    /// <summary>Writes a schema's C into a folder, and returns the files to compile.</summary>
    public static List<string> Generate(string schema, string folder, CompilerOptions? options = null) =>
        Write(Compilation.Run(schema, options ?? new CompilerOptions()), folder);

    public static List<string> Write(Compilation compilation, string folder)
    {
        if (!compilation.Succeeded)
        {
            throw new InvalidOperationException(
                string.Join('\n', compilation.Diagnostics.Select(error => $"{error.Location}: {error.Message}"))
            );
        }

        foreach (var file in compilation.Files)
        {
            var path = Path.Combine(folder, file.Path);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(path, file.Text);
        }

        return
        [
            .. compilation
                .Files.Where(file => file.Role == Compiler.Emit.FileRole.CSource)
                .Select(file => Path.Combine(folder, file.Path)),
        ];
    }

    public Outcome Run(params IEnumerable<string> arguments) =>
        Command.Run(_program, ["-std=c11", .. Warnings, .. flags, .. arguments]);

    /// <summary>Compiles sources into a folder that is also searched for headers, and returns the objects.</summary>
    public List<string> Compile(string folder, IEnumerable<string> sources) =>
        [
            .. sources
                .AsParallel()
                .Select(source =>
                {
                    var target = Path.Combine(folder, $"{Path.GetFileName(source)}.{Guid.NewGuid():N}.o");
                    Run("-I", folder, "-c", source, "-o", target).Succeeds();
                    return target;
                }),
        ];

    /// <summary>Builds a program from sources and objects, and returns its path.</summary>
    public string Link(string folder, string program, IEnumerable<string> inputs)
    {
        var path = Path.Combine(folder, program);
        Run(["-I", folder, .. inputs, "-o", path]).Succeeds();
        return path;
    }
}

using System.IO.Compression;
using System.Text.RegularExpressions;

namespace Qapi.Build.Tests;

/// <summary>A CMake project in a folder with an odd name, with the packed module and the packed generator.</summary>
internal sealed partial class CMakeProject : IDisposable
{
    private static readonly Lazy<string> Unpacked = new(() =>
    {
        var folder = Repository.FreshFolder("cmake");
        ZipFile.ExtractToDirectory(Packages.Pack("Qapi.Build"), Path.Combine(folder, "build"));
        ZipFile.ExtractToDirectory(Packages.Pack("Qapi.Cli"), Path.Combine(folder, "cli"));
        return folder;
    });

    private readonly TempFolder _folder = new();
    private readonly string _cmake = Tools.Require("cmake");
    private readonly string _generator;
    private readonly string _home;

    public CMakeProject(string tool)
    {
        Tools.Require("cc");
        Tools.Require(tool);
        _generator = tool == "ninja" ? "Ninja" : "Unix Makefiles";

        // Ninja 1.11 misreads an apostrophe in a header's path, and then compiles on every build.
        _home = "a b é (x86) [1] job@2 5%" + (tool == "ninja" ? "/" : " O'Neil/");
        Write("Qapi.cmake", File.ReadAllText(Module));
    }

    public static string Module => Path.Combine(Unpacked.Value, "build/build/Qapi.cmake");

    public static string QapiGen => Path.Combine(Unpacked.Value, "cli/tools/net10.0/any/qapi-gen.dll");

    public string this[string relative] => _folder[_home + relative];

    /// <summary>The names of the sources that a successful build compiled.</summary>
    public static List<string> Compiled(Outcome build) =>
        [.. Compiling().Matches(build.Succeeds().Output).Select(match => match.Groups[1].Value).Order()];

    public void Write(string relative, string text) => _folder.Write(_home + relative, text);

    public void Replace(string relative, string old, string replacement) =>
        _folder.Replace(_home + relative, old, replacement);

    public List<string> Files(string relative) => _folder.Files(_home + relative);

    public Outcome Configure(string commands)
    {
        Write("CMakeLists.txt", $"cmake_minimum_required(VERSION 3.20)\nproject(p C)\ninclude(Qapi.cmake)\n{commands}");
        return Command.Run(_cmake, "-G", _generator, "-S", this["."], "-B", this["b"], "-DQAPI_GEN=dotnet;" + QapiGen);
    }

    public Outcome Build() => Command.Run(_cmake, "--build", this["b"]);

    public void Dispose() => _folder.Dispose();

    [GeneratedRegex(@"Building C object .*/(.*)\.o\b")]
    private static partial Regex Compiling();
}

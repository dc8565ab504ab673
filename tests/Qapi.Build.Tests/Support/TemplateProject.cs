using System.Text;

namespace Qapi.Build.Tests;

/// <summary>What 'dotnet new' makes of a packed template, with a template store and a feed of its own.</summary>
internal sealed class TemplateProject : IDisposable
{
    private const string Name = "my app-1 (é)";
    private const string Home = $"{TestProject.OddFolder}/{Name}";

    private static readonly Lazy<string> Hive = new(() =>
    {
        var hive = Repository.FreshFolder("templates");
        var package = Packages.Pack("Qapi.Templates");
        Command.Run("dotnet", "new", "install", package, "--debug:custom-hive", hive).Succeeds();
        return hive;
    });

    // Only for its folder, feed and environment.
    private readonly TestProject _host = TestProject.Bare().WithOddPackageFolder();

    public TemplateProject(string template, params string[] options)
    {
        Packages.Pack("Qapi.Build");
        Packages.Pack("Qapi.Client");
        string[] store = ["--no-update-check", "--debug:custom-hive", Hive.Value];
        _host.Dotnet(["new", template, "-o", Home, .. options, .. store]).Succeeds();
    }

    public static string ProjectFile => Name + ".csproj";

    public string this[string relative] => _host.Folder[$"{Home}/{relative}"];

    public void Write(string relative, string text) => _host.Folder.Write($"{Home}/{relative}", text);

    public void Replace(string relative, string old, string replacement) =>
        _host.Folder.Replace($"{Home}/{relative}", old, replacement);

    public void CopyQemusSchema(string schema)
    {
        var copy = Page.Example("docs/templates.md#using-qemus-schema", "sh").Replace("path/to/qemu", "\"$QEMU\"");
        Command.Script(copy, this["."], new() { ["QEMU"] = Path.GetFullPath(schema + "/../..") }).Succeeds();
    }

    public Outcome Dotnet(string[] arguments, string input = "") =>
        new Command("dotnet", arguments)
        {
            Folder = this["."],
            Environment = _host.Environment,
            Input = Encoding.UTF8.GetBytes(input),
        }.Run();

    public void Dispose() => _host.Dispose();
}

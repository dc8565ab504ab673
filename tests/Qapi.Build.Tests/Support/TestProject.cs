using System.Text.Json;
using System.Xml.Linq;

namespace Qapi.Build.Tests;

/// <summary>
/// Creates a project outside the checkout, and runs the real dotnet on it.
/// </summary>
internal sealed partial class TestProject : IDisposable
{
    public const string Intermediate = "obj/Debug/net10.0/qapi";
    public const string Output = Intermediate + "/qapi-schema";

    /// <summary>
    /// Has what MSBuild escapes and the .NET SDK survives in a project's path. It does not survive * ? %41 or @(x).
    /// </summary>
    public const string OddFolder = "job@2 (x86) O'Neil $(a) %(b) 5%;c";

    private readonly XElement _project;
    private readonly string _file;
    private bool _isRestored;

    private TestProject(string file, XElement project)
    {
        _file = file;
        _project = project;
        Folder.Write(
            "nuget.config",
            new XElement(
                "configuration",
                new XElement("packageSources", new XElement("clear"), Setting("local", Packages.Feed)),
                new XElement("config", Setting("globalPackagesFolder", Packages.Cache))
            ).ToString()
        );
    }

    public TempFolder Folder { get; } = new();

    /// <summary>Arguments for every run.</summary>
    public List<string> Arguments { get; } = [];

    public Dictionary<string, string> Environment { get; } = new() { ["NUGET_PACKAGES"] = Packages.Cache };

    /// <summary>A csproj with no reference yet.</summary>
    public static TestProject Bare(string file = "App.csproj") =>
        Empty(file).Sdk("Microsoft.NET.Sdk").Property("TargetFramework", "net10.0");

    public static TestProject Empty(string file) => new(file, new XElement("Project"));

    public static TestProject Create() => Bare().Package("Qapi.Build");

    /// <summary>A project whose schema includes parts/shapes.json, which includes parts/scalars.json.</summary>
    public static TestProject WithSchema(params string[] metadata)
    {
        var project = Create().Schema("qapi-schema.json", metadata);
        project.Folder.CopyFromRepository("testassets/everything", ".");
        return project;
    }

    /// <summary>
    /// The sample vcxproj as it is, on the stand-in for Microsoft's targets and the unpacked package.
    /// </summary>
    public static TestProject Cpp(string home = ".", string package = "package")
    {
        Array.ForEach(["cc", "c++", "clang", "make"], tool => Tools.Require(tool));
        const string Sample = "windows/Server.vcxproj";
        var sample = XElement.Load(Repository.PathOf("testassets/lights/" + Sample));
        var project = new TestProject($"{home}/{Sample}", sample);
        project.Folder.CopyFromRepository("testassets/lights", home);
        project.Arguments.Add("-p:VCTargetsPath=" + Repository.PathOf("testassets/cpp-stand-in"));
        project.Arguments.Add("-p:QapiBuildFolder=" + project.Unpack(package));
        project._isRestored = true;
        return project;
    }

    public TestProject Package(string id, string version = Packages.Version)
    {
        Packages.Pack(id, version);
        _isRestored = false;
        return Remove("PackageReference", id).Item("PackageReference", id, "Version=" + version);
    }

    /// <summary>Unpacks Qapi.Build, and returns the path of its build folder as MSBuild wants it written.</summary>
    public string Unpack(string folder)
    {
        System.IO.Compression.ZipFile.ExtractToDirectory(Packages.Pack("Qapi.Build"), Folder[folder]);
        return Escape(Folder[folder + "/build/"]);
    }

    /// <summary>Restores into a folder of this project's own. NuGet does not survive ; or $(x) there.</summary>
    public TestProject WithOddPackageFolder()
    {
        Environment["NUGET_PACKAGES"] = Folder["packages job@2 (x86) O'Neil $a 5%"];
        return this;
    }

    /// <summary>Lets the project restore from the machine's own package sources too.</summary>
    public TestProject WithOutsideSources()
    {
        File.Delete(Folder["nuget.config"]);
        return Property("RestoreAdditionalProjectSources", Packages.Feed);
    }

    public TestProject Property(string name, string value) => Add(Element("PropertyGroup", Element(name, value)));

    /// <summary>Each piece of metadata is "Name=value".</summary>
    public TestProject Item(string type, string include, params string[] metadata) =>
        Add(Element("ItemGroup", Element(type, [new XAttribute("Include", include), .. Metadata(metadata)])));

    /// <summary>Adds a schema's item, or replaces it.</summary>
    public TestProject Schema(string include, params string[] metadata) =>
        Remove("QapiSchema", include).Item("QapiSchema", include, metadata);

    public TestProject Import(string path) => Add(Element("Import", new XAttribute("Project", path)));

    /// <summary>Adds an element, such as a target, that has no method here.</summary>
    public TestProject Xml(string element) => Add(XElement.Parse(element));

    /// <summary>Sets the project's Sdk attribute, or removes it for null.</summary>
    public TestProject Sdk(string? names)
    {
        _project.SetAttributeValue("Sdk", names);
        return this;
    }

    public TestProject EmptyTarget(string name) => Add(Element("Target", new XAttribute("Name", name)));

    public TestProject Remove(string type, string include)
    {
        _project
            .Descendants(_project.Name.Namespace + type)
            .Where(item => (string?)item.Attribute("Include") == include)
            .Remove();
        return this;
    }

    public Outcome Build(params string[] arguments) =>
        Dotnet(["build", "-v:n", .. _isRestored ? ["--no-restore"] : Array.Empty<string>(), .. arguments]);

    public Outcome Target(string name, params string[] arguments) => Build(["-t:" + name, .. arguments]);

    /// <summary>The items of a type after a target has run, each with its metadata.</summary>
    public List<Dictionary<string, string>> Items(string target, string type, params string[] arguments)
    {
        Target(target, ["-getItem:" + type, "-getResultOutputFile:" + Folder["items.json"], .. arguments]).Succeeds();
        return JsonDocument
            .Parse(Folder.Read("items.json"))
            .RootElement.GetProperty("Items")
            .GetProperty(type)
            .Deserialize<List<Dictionary<string, string>>>()!;
    }

    public List<string> FileNames(string target, string type, params string[] arguments) =>
        Items(target, type, arguments).ConvertAll(item => item["Filename"] + item["Extension"]);

    public Outcome Dotnet(params string[] arguments) => Prepare(arguments).Run();

    public Command Prepare(params string[] arguments)
    {
        var text = _project.ToString();
        if (!File.Exists(Folder[_file]) || !XNode.DeepEquals(XElement.Load(Folder[_file]), XElement.Parse(text)))
        {
            Folder.Write(_file, text);
        }

        _isRestored = true;
        Environment["MSBUILDDISABLENODEREUSE"] = "1";
        Environment["DOTNET_CLI_UI_LANGUAGE"] = "en";

        // No test needs a workload, and looking for them takes a tenth of a small build.
        Environment["MSBuildEnableWorkloadResolver"] = "false";
        return new Command("dotnet", [.. arguments, .. Arguments])
        {
            Folder = Path.GetDirectoryName(Folder[_file])!,
            Environment = Environment,
        };
    }

    public void Dispose() => Folder.Dispose();

    private static string Escape(string path) =>
        string.Concat(path.Select(c => "%*?@$();'".Contains(c) ? $"%{(int)c:X2}" : $"{c}"));

    private static XElement Setting(string key, string value) =>
        new("add", new XAttribute("key", key), new XAttribute("value", value));

    private IEnumerable<XElement> Metadata(string[] pairs) =>
        pairs.Select(pair => pair.Split('=', 2)).Select(pair => Element(pair[0], pair[1]));

    private XElement Element(string name, params object[] content) => new(_project.Name.Namespace + name, content);

    private TestProject Add(XElement element)
    {
        _project.Add(element);
        return this;
    }
}

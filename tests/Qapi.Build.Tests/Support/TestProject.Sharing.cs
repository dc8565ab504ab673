using System.Xml.Linq;

namespace Qapi.Build.Tests;

internal sealed partial class TestProject
{
    /// <summary>App/App.csproj, a program with both packages, which leaves room for libraries beside it.</summary>
    public static TestProject AmongLibraries() =>
        Bare("App/App.csproj").Package("Qapi.Build").Package("Qapi.Client").Property("OutputType", "Exe");

    /// <summary>
    /// Writes NAME/NAME.csproj with both packages. Each item is a type, an include, and metadata as "Name=value".
    /// </summary>
    public TestProject Library(string name, string frameworks, params string[][] items)
    {
        string[][] packages =
        [
            ["PackageReference", "Qapi.Build", "Version=" + Packages.Version, "PrivateAssets=all"],
            ["PackageReference", "Qapi.Client", "Version=" + Packages.Version],
        ];
        var library = Element(
            "Project",
            new XAttribute("Sdk", "Microsoft.NET.Sdk"),
            Element(
                "PropertyGroup",
                Element(frameworks.Contains(';') ? "TargetFrameworks" : "TargetFramework", frameworks)
            ),
            Element(
                "ItemGroup",
                packages
                    .Concat(items)
                    .Select(item => Element(item[0], [new XAttribute("Include", item[1]), .. Metadata(item[2..])]))
            )
        );
        Folder.Write($"{name}/{name}.csproj", library.ToString());
        return this;
    }
}

using System.Xml.Linq;

namespace Qapi.Build.Tests;

internal sealed partial class TestProject
{
    /// <summary>Sets a vcxproj's ConfigurationType, which counts only before Microsoft's files are imported.</summary>
    public TestProject Kind(string configurationType)
    {
        SetKind(_project, configurationType);
        return this;
    }

    /// <summary>
    /// Writes NAME/NAME.vcxproj beside the sample's folder, with the sample's settings and none of its files. Each item
    /// is a type, an include, and metadata as "Name=value".
    /// </summary>
    public TestProject CppNeighbour(string name, string configurationType, params string[][] items)
    {
        var neighbour = XElement.Load(Repository.PathOf("testassets/lights/windows/Server.vcxproj"));
        SetKind(neighbour, configurationType);
        neighbour.Elements(neighbour.Name.Namespace + "ItemGroup").Where(group => !group.HasAttributes).Remove();
        neighbour.Descendants(neighbour.Name.Namespace + "PrecompiledHeader").Remove();
        neighbour.Add(
            Element(
                "ItemGroup",
                items.Select(item => Element(item[0], [new XAttribute("Include", item[1]), .. Metadata(item[2..])]))
            )
        );
        Folder.Write($"{name}/{name}.vcxproj", neighbour.ToString());
        return this;
    }

    private static void SetKind(XElement project, string configurationType) =>
        project.Descendants(project.Name.Namespace + "ConfigurationType").Single().Value = configurationType;
}

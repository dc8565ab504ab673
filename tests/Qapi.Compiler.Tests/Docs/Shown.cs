using System.Xml.Linq;

namespace Qapi.Compiler.Tests;

/// <summary>What the examples in the docs take for granted.</summary>
internal static class Shown
{
    public const string StandIn = "stand-in";

    /// <summary>A schema of a QEMU release, such as "qga", or ours with the few names that the examples use.</summary>
    public static string QemuSchema(string release, string folder = "qapi") =>
        release == StandIn
            ? Repository.PathOf("testassets/docs/qemu.json")
            : Path.Combine(Tools.QemuSchemas(), release, folder, "qapi-schema.json");

    /// <summary>The options of the one item in an example. It must have no other metadata.</summary>
    public static CompilerOptions Options(string address)
    {
        var item = XElement.Parse(Page.Example(address, "xml")).DescendantsAndSelf("QapiSchema").Single();
        var unread = item.Attributes().ToDictionary(each => each.Name.LocalName, each => each.Value);
        var reader = new OptionReader(name => unread.Remove(name, out var value) ? value : null);
        var options = reader.Read();

        Assert.Empty(reader.Errors);
        Assert.Equal(["Include"], unread.Keys.Except(["OutputDir"]));
        return options;
    }
}

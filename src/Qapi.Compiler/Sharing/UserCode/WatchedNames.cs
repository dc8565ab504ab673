using Qapi.Compiler.Emit.CSharp;
using Qapi.Compiler.Text;

namespace Qapi.Compiler.Sharing.UserCode;

/// <summary>The names that references' types and commands could have in a project. No other name matters.</summary>
internal sealed class WatchedNames(IEnumerable<Offer> offers)
{
    private const string MethodSuffix = "Async";

    private readonly HashSet<string> _stems =
    [
        .. offers.Where(offer => offer.Place.Length > 0).Select(NameOf).Select(Stem),
    ];

    public static bool IsCommandsClass(string type) => type.TrimEnd('_').HasSuffix("QapiCommands");

    public static bool IsMethod(string name) => name.HasSuffix(MethodSuffix);

    /// <summary>The name of an offered type, or of a command's method.</summary>
    public static string NameOf(Offer offer) =>
        IsCommandsClass(offer.Place) ? CSharpNames.Pascal(offer.Name) + MethodSuffix : LastPart(offer.Place);

    public static string LastPart(string name) => name.Substring(name.LastIndexOf('.') + 1);

    public static string Qualifier(string name) => name.Substring(0, Math.Max(0, name.LastIndexOf('.')));

    public bool Contains(string name) => _stems.Contains(Stem(name));

    // A name gains '_' in a schema where it would collide.
    private static string Stem(string name) => name.IndexOf('_') < 0 ? name : name.Replace("_", "");
}

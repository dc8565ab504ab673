using System.Text;

namespace Qapi.Compiler.Emit;

/// <summary>The files that are embedded in this assembly.</summary>
internal static class Resources
{
    public static string[] Names() => typeof(Resources).Assembly.GetManifestResourceNames();

    /// <summary>The text with LF line ends, however the repository was checked out.</summary>
    public static string Read(string name)
    {
        using var stream = typeof(Resources).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"The resource '{name}' is missing.");
        using var reader = new StreamReader(stream, Encoding.UTF8);
        return reader.ReadToEnd().Replace("\r\n", "\n");
    }
}

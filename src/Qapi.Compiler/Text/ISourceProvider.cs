namespace Qapi.Compiler.Text;

/// <summary>Where schema files come from.</summary>
internal interface ISourceProvider
{
    /// <summary>The one absolute path of a file, however it was spelled or linked to.</summary>
    string Identify(string path);

    bool Exists(string path);

    /// <exception cref="IOException">The file cannot be used. The message says why, for the user.</exception>
    byte[] Read(string path);
}

using Qapi.Compiler.Text;

namespace Qapi.Compiler.Tests;

/// <summary>Schema files that exist only in memory.</summary>
internal sealed class MemorySources(Dictionary<string, byte[]> files) : ISourceProvider
{
    public string Identify(string path) => Paths.Normalize(path);

    public bool Exists(string path) => files.ContainsKey(Identify(path));

    public byte[] Read(string path) =>
        files.GetValueOrDefault(Identify(path)) ?? throw new IOException("there is no such file");
}

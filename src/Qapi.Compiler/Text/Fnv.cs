namespace Qapi.Compiler.Text;

internal static class Fnv
{
    /// <summary>64-bit FNV-1a. Manifests and the linker's names hold its results, so it must not change.</summary>
    public static ulong Hash(string text)
    {
        var hash = 14695981039346656037;
        foreach (var c in text)
        {
            hash = (hash ^ c) * 1099511628211;
        }

        return hash;
    }
}

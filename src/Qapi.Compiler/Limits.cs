namespace Qapi.Compiler;

/// <summary>
/// Bounds on input. They keep every recursion shallow, since a stack overflow would take the user's MSBuild with it,
/// and keep the output in proportion to the input.
/// </summary>
internal static class Limits
{
    public const int FileBytes = 32 * 1024 * 1024;
    public const int Nesting = 100;
    public const int IncludeDepth = 100;

    /// <summary>Bases and union branches that are held by value, one inside the other.</summary>
    public const int Containment = 100;

    /// <summary>Keeps each C string literal under MSVC's 2,048 bytes.</summary>
    public const int NameLength = 500;

    /// <summary>Members in the whole schema, counting each again wherever it is inherited or passed.</summary>
    public const int ExpandedMembers = 2_000_000;

    /// <summary>Members and values in a comparison, each counted again for every type that it meets.</summary>
    public const int ComparedParts = 4_000_000;

    /// <summary>A page shows whole types, which may hold others many times over.</summary>
    public const int PageCharacters = 32 * 1024 * 1024;
    public const int ManualBytes = 256 * 1024 * 1024;

    public const int Diagnostics = 1000;
}

namespace Qapi.Client;

/// <summary>What reading refuses besides a value of the wrong type. Each level includes the one before.</summary>
internal enum Strictness
{
    /// <summary>Nothing, so that other versions of a server are understood.</summary>
    Lenient,

    /// <summary>The lack of a mandatory member.</summary>
    Strict,

    /// <summary>All that a server would refuse, such as unknown members and values.</summary>
    Exact,
}

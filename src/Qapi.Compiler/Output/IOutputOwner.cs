using Qapi.Compiler.Output.Records;

namespace Qapi.Compiler.Output;

/// <summary>What an owner's file must show before it is deleted, as the user may have replaced it.</summary>
internal enum Proof
{
    /// <summary>Our marker, in its first line.</summary>
    Marker,

    /// <summary>The marker, or no content at all, as a kill or a power cut can leave.</summary>
    MarkerOrEmpty,

    /// <summary>Nothing: it has no room for the marker, or is known to be unchanged.</summary>
    None,
}

/// <summary>What a record in an output folder is to an owner.</summary>
internal enum Standing
{
    /// <summary>The owner takes over the record's files.</summary>
    Ours,

    /// <summary>The record's files must stay.</summary>
    Anothers,

    /// <summary>The record says nothing.</summary>
    Void,
}

/// <summary>A project, or a schema on the command line. An <see cref="OutputStore"/> asks it under the lock.</summary>
internal interface IOutputOwner
{
    /// <summary>The output folders that it has, or had: full paths that end in a separator.</summary>
    IReadOnlyList<string> Folders { get; }

    Standing Judge(OutputRecord record);

    /// <summary>The full paths of the files that it knows for its own without the folders' records.</summary>
    IEnumerable<(string Path, Proof Proof)> Unrecorded();

    /// <summary>Whether a file that is no longer made stays. For one of its folders, whether empty ones stay.</summary>
    bool Keeps(string path);
}

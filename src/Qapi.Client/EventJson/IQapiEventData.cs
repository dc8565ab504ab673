using System.ComponentModel;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>
/// For generated code: an event that writes its data. As an interface, it takes no name from the event's members.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IQapiEventData
{
    /// <summary>The properties that hold the data.</summary>
    static abstract QapiEventProperty[] Properties { get; }

    /// <summary>The event's name in the schema.</summary>
    string Name { get; }

    /// <summary>Writes the value of "data".</summary>
    void Write(QapiOutput json);
}

/// <summary>For generated code: a property of an event.</summary>
/// <param name="name">Its name in C#.</param>
/// <param name="member">Its name on the wire, or null if it holds all the data.</param>
/// <param name="isOptional">Whether it may be absent.</param>
/// <param name="kind">Number or Null, if that is what it holds, or what its list does.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class QapiEventProperty(
    string name,
    string? member,
    bool isOptional = false,
    JsonValueKind kind = JsonValueKind.Undefined
)
{
    internal string Name => name;

    internal string? Member => member;

    internal bool IsOptional => isOptional;

    internal JsonValueKind Kind => kind;
}

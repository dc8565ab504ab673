using System.Collections.ObjectModel;
using System.ComponentModel;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>A generated struct, union or event. It keeps what another version of the schema has changed.</summary>
public abstract record QapiObject
{
    private IReadOnlyDictionary<string, JsonElement>? _additional;
    private IReadOnlyList<string>? _missing;

    /// <summary>The members that the schema does not have. They are written after the others.</summary>
    public IReadOnlyDictionary<string, JsonElement> AdditionalMembers
    {
        get => _additional ?? ReadOnlyDictionary<string, JsonElement>.Empty;
        init => _additional = value;
    }

    /// <summary>
    /// The mandatory members that the JSON lacked, by their names there. They hold empty values, and are not written
    /// until they are set.
    /// </summary>
    public IReadOnlyList<string> MissingMembers => _missing ?? [];

    internal void SetDifferences(Dictionary<string, JsonElement>? additional, List<string>? missing) =>
        (_additional, _missing) = (additional, missing);

    /// <summary>For generated code: a mandatory member has been given a value.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected void MarkMemberSet(string name)
    {
        // A copy made by 'with' shares the list with its original.
        if (_missing is not null)
        {
            _missing = _missing.Where(other => other != name).ToList() is [_, ..] rest ? rest : null;
        }
    }

    /// <summary>For generated code: writes a mandatory member, unless it is missing.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected void WriteMandatory<T>(QapiOutput json, string name, QapiType<T> type, T value)
    {
        if (_missing?.Contains(name) != true)
        {
            json.Required(name, type, value);
        }
    }
}

/// <summary>JSON's null as a value, so that it is not taken for an absent member.</summary>
public readonly record struct QapiNull;

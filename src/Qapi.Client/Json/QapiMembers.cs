using System.ComponentModel;
using System.Text.Json;

namespace Qapi.Client;

/// <summary>For generated code: the members of a JSON object, to be taken in any order.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class QapiMembers
{
    private readonly QapiInput _object;
    private readonly Dictionary<string, JsonElement> _left = [];
    private List<string>? _missing;
    private List<string>? _absent;
    private int _sharers;

    internal QapiMembers(QapiInput json)
    {
        _object = json;
        if (json.Kind == JsonValueKind.Object)
        {
            foreach (var member in json.Element.EnumerateObject())
            {
                _left[member.NameText() ?? throw json.Fault("has a key that is not valid Unicode")] = member.Value;
            }
        }
    }

    /// <summary>
    /// Takes a mandatory member. If it is missing, that is noted and the value is an empty one, unless reading is
    /// strict.
    /// </summary>
    public T Required<T>(string name, QapiType<T> type)
    {
        var isThere = _left.Remove(name, out var value);
        var member = new QapiInput(_object, value, name);
        if (!isThere)
        {
            (_missing ??= []).Add(member.IsStrict ? throw member.Fault("is missing") : name);
        }

        return type.Read(member);
    }

    /// <summary>Takes a member of a reference type, if it is there.</summary>
    public T? Optional<T>(string name, QapiType<T> type)
        where T : class => Has(name) ? Required(name, type) : null;

    /// <summary>Takes a member of a value type, if it is there.</summary>
    public T? OptionalValue<T>(string name, QapiType<T> type)
        where T : struct => Has(name) ? Required(name, type) : null;

    /// <summary>Takes the members of a union that shares this object.</summary>
    public T Inline<T>(QapiType<T> type)
    {
        var before = _missing?.Count ?? 0;
        _object.Shared = this;
        _sharers++;
        var value = type.Read(_object);
        _sharers--;
        _object.Shared = null;

        // The inner value writes its own members, so it must know which of them are missing.
        if (_missing?.Count > before && value is QapiObject inner)
        {
            inner.SetDifferences(null, _missing[before..]);
        }

        return value;
    }

    /// <summary>Gives the value that was read the members that were not taken, and those that were missing.</summary>
    public T Finish<T>(T value)
        where T : QapiObject
    {
        // What is left of a shared object belongs to the outermost union.
        if (_sharers == 0)
        {
            if (_object.IsExact)
            {
                RefuseTheRest();
            }

            value.SetDifferences(_left.Count > 0 ? _left : null, _missing);
        }

        return value;
    }

    /// <summary>Throws if a member has not been taken.</summary>
    internal void RefuseTheRest()
    {
        if (_left.Keys.FirstOrDefault() is { } name)
        {
            throw new QapiInput(_object, _left[name], name).Fault(
                "is unknown" + ExactJson.Suggest(name, _absent ?? [])
            );
        }
    }

    /// <summary>An optional member that is absent may be what an unknown one was meant to be.</summary>
    private bool Has(string name)
    {
        var isThere = _left.ContainsKey(name);
        if (!isThere && _object.IsExact)
        {
            (_absent ??= []).Add(name);
        }

        return isThere;
    }
}

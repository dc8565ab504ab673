using System.ComponentModel;

namespace Qapi.Client;

/// <summary>For generated code: what a command takes.</summary>
/// <param name="name">The name on the wire.</param>
/// <param name="read">Takes each argument, or is null if there is none.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class QapiSignature(string name, Action<QapiMembers>? read = null)
{
    /// <summary>Whether it may be sent with "exec-oob".</summary>
    public bool AllowsOutOfBand { get; init; }

    /// <summary>False for a command that sends no reply when it succeeds.</summary>
    public bool HasSuccessResponse { get; init; } = true;

    /// <summary>Whether it takes arguments that the schema does not list.</summary>
    public bool TakesExtraArguments { get; init; }

    internal string Name => name;

    /// <summary>Checks the arguments, and gives a command that sends them as they are.</summary>
    internal QapiCommand Bind(QapiInput arguments)
    {
        var members = arguments.Members()!;
        read?.Invoke(members);
        if (!TakesExtraArguments)
        {
            members.RefuseTheRest();
        }

        var copy = arguments.Element.Clone();
        return new QapiCommand(name, copy.Members().Any() ? Write : null) { HasSuccessResponse = HasSuccessResponse };

        void Write(QapiOutput json)
        {
            foreach (var member in copy.Members())
            {
                member.WriteTo(json.Writer);
            }
        }
    }
}

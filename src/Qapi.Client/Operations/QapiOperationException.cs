namespace Qapi.Client;

/// <summary>
/// A job, a migration or a removal has failed, or a guest's answer cannot be used. The connection goes on.
/// </summary>
public sealed class QapiOperationException : QapiException
{
    internal QapiOperationException(string subject, string description, bool wasCancelled = false)
        : base($"{subject} failed: {description}") => (Description, WasCancelled) = (description, wasCancelled);

    /// <summary>The reason, which is for people. It is the server's, if that gave one.</summary>
    public string Description { get; }

    /// <summary>Whether something other than this call's token cancelled the job or the migration.</summary>
    public bool WasCancelled { get; }
}

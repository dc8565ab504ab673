namespace Qapi.Client;

/// <summary>It is not known how a job or a migration has ended. It may have succeeded.</summary>
public sealed class QmpUnknownOutcomeException : QapiException
{
    internal QmpUnknownOutcomeException(QmpOutcome outcome)
        : base(outcome.ToString(), outcome.Cause) => outcome.CarriedBy(this);

    /// <summary>The job's id, and why the ending is unknown.</summary>
    public QmpOutcome Outcome => QmpOutcome.Of(this)!;
}

/// <summary>
/// A hook has thrown, or the server refuses a step, and the inner exception tells which. The job or the migration has
/// not ended: it waits at that step. Wait again to repeat the step, or cancel.
/// </summary>
public sealed class QmpStepException : QapiException
{
    internal QmpStepException(string subject, string step, Exception cause)
        : base($"{subject} is held up, as {step} failed: {cause.Message}", cause) { }
}

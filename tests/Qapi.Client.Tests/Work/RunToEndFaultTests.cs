namespace Qapi.Client.Tests;

public sealed class RunToEndFaultTests
{
    public static TheoryData<string, Fault> Cases =>
        FaultMatrix.Of(
            "backup",
            "unattended backup",
            "failing backup",
            "mirror",
            "migration",
            "unattended migration",
            "failing migration"
        );

    [SkippableTheory]
    [MemberData(nameof(Cases))]
    public async Task Running_to_the_end_tells_the_truth(string work, Fault fault)
    {
        var wrong = await FaultMatrix.PlayAsync(work, fault, RunAsync, (report, truth, scene) => fault switch
            {
                Fault.Stall or Fault.ThrowingCallback => report == truth && truth == scene.Natural,
                Fault.Cancellation => report == truth
                    || (report == Fate.Unknown && scene is MigrationScene { HasTwoGuests: true }),
                _ => report == truth || report == Fate.Unknown,
            });

        Assert.True(wrong is [], string.Join('\n', wrong));
    }

    /// <summary>A program that knows only the types of the exceptions must not be misled either.</summary>
    private static async Task<Fate> RunAsync(Scene scene, FaultRun run, QmpConnection qemu)
    {
        if (await Record.ExceptionAsync(() => scene.RunAsync(qemu, run.Progress, run.Token)) is not { } thrown)
        {
            return Fate.Succeeded;
        }

        if (QmpOutcome.Of(thrown) is not { } outcome)
        {
            return Fate.NotStarted;
        }

        var byType = thrown switch
        {
            OperationCanceledException or QapiOperationException { WasCancelled: true } => Fate.Cancelled,
            QapiConnectionException or QmpUnknownOutcomeException => Fate.Unknown,
            _ => Fate.Failed,
        };
        Assert.Equal(byType, FaultMatrix.FateOf(outcome));
        Assert.Equal(scene is JobScene ? "a" : null, outcome.JobId);
        return byType;
    }
}

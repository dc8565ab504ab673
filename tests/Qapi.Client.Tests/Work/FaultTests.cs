namespace Qapi.Client.Tests;

/// <summary>Each fault at each step of each operation. The report is what a second monitor says, or unknown.</summary>
public sealed class FaultTests
{
    public static TheoryData<string, Fault> Runs =>
        WithEachFault("backup", "unattended backup", "failing backup", "mirror", "migration", "unattended migration", "failing migration");

    [SkippableTheory]
    [MemberData(nameof(Runs))]
    public Task Running_to_the_end_tells_the_truth(string work, Fault fault) =>
        AtEachStepAsync(work, fault, async (scene, run, qemu) =>
        {
            var thrown = await Record.ExceptionAsync(() => scene.RunAsync(qemu, run.Progress, run.Token));
            return thrown switch
            {
                null => Fate.Succeeded,
                OperationCanceledException or QapiOperationException { WasCancelled: true } => Fate.Cancelled,
                QapiConnectionException => Fate.Unknown,
                _ => Fate.Failed,
            };
        });

    private static TheoryData<string, Fault> WithEachFault(params string[] works)
    {
        TheoryData<string, Fault> cases = [];
        Array.ForEach(works, work => Array.ForEach(Enum.GetValues<Fault>(), fault => cases.Add(work, fault)));
        return cases;
    }

    private static async Task AtEachStepAsync(string work, Fault fault, Func<Scene, FaultRun, QmpConnection, Task<Fate>> play)
    {
        List<string> wrong = [];
        for (var step = 0; ; step++)
        {
            using var scene = await Scene.OfAsync(work);
            using var run = new FaultRun(scene, fault, step);
            await using var qemu = await run.ConnectAsync();
            var report = await play(scene, run, qemu).WaitAsync(Peer.Patience);
            var truth = await run.TruthAsync();
            var isRight = fault switch
            {
                Fault.Stall or Fault.ThrowingCallback => report == truth && truth == scene.Natural,
                Fault.Cancellation => report == truth || (report, truth) is (Fate.Cancelled, Fate.NotStarted),
                _ => report == truth || report == Fate.Unknown,
            };
            if (!isRight || (truth == Fate.Succeeded && scene.HooksEnded < scene.Hooks))
            {
                wrong.Add($"At {run.Place}: told {report}, is {truth}, after {scene.HooksEnded} hooks");
            }

            if (run.Place is null)
            {
                Assert.True(wrong is [], string.Join('\n', wrong));
                Assert.InRange(step, 4, 100);
                return;
            }
        }
    }
}

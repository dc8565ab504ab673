namespace Qapi.Client.Tests;

/// <summary>
/// Each fault at each step of an operation. The report must be what a second monitor says, or unknown.
/// </summary>
internal static class FaultMatrix
{
    public static TheoryData<string, Fault> Of(params string[] works)
    {
        TheoryData<string, Fault> cases = [];
        Array.ForEach(works, work => Array.ForEach(Enum.GetValues<Fault>(), fault => cases.Add(work, fault)));
        return cases;
    }

    public static Fate FateOf(QmpOutcome outcome) => Enum.Parse<Fate>($"{outcome.Ending}");

    /// <summary>Gives a line for each step at which the program was told something wrong.</summary>
    public static async Task<List<string>> PlayAsync(
        string work,
        Fault fault,
        Func<Scene, FaultRun, QmpConnection, Task<Fate>> play,
        Func<Fate, Fate, Scene, bool> isRight
    )
    {
        List<string> wrong = [];
        for (var step = 0; ; step++)
        {
            using var scene = await Scene.OfAsync(work);
            using var run = new FaultRun(scene, fault, step);
            await using var qemu = await run.ConnectAsync();
            var report = await play(scene, run, qemu).WaitAsync(Peer.Patience);
            var truth = await run.TruthAsync();
            if (!isRight(report, truth, scene) || (truth == Fate.Succeeded && scene.HooksEnded < scene.Hooks))
            {
                wrong.Add($"At {run.Place}: told {report}, is {truth}, after {scene.HooksEnded} hooks");
            }

            if (run.Place is null)
            {
                Assert.InRange(step, 4, 100);
                return wrong;
            }
        }
    }
}

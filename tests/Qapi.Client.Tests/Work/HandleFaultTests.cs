namespace Qapi.Client.Tests;

public sealed class HandleFaultTests
{
    public static TheoryData<string, Fault> Cases =>
        FaultMatrix.Of("backup", "mirror", "transaction", "failing transaction", "migration", "failing migration");

    /// <summary>The program waits again after a cancelled wait, and attaches again after a cut connection.</summary>
    [SkippableTheory]
    [MemberData(nameof(Cases))]
    public async Task No_trouble_in_watching_harms_the_work(string work, Fault fault)
    {
        var wrong = await FaultMatrix.PlayAsync(work, fault, PlayAsync, (report, truth, scene) => (fault, report) switch
            {
                (Fault.Kill, _) => report == truth || report == Fate.Unknown,
                (Fault.CutConnection or Fault.Cancellation, Fate.NotStarted) => truth == Fate.NotStarted,
                (Fault.CutConnection, Fate.Unknown) => truth == Fate.NotStarted
                    || (truth == scene.Natural && !scene.KeepsRecord),
                _ => report == truth && truth == scene.Natural,
            });

        Assert.True(wrong is [], string.Join('\n', wrong));

        async Task<Fate> PlayAsync(Scene scene, FaultRun run, QmpConnection qemu)
        {
            IReadOnlyList<QmpOperation> handles;
            try
            {
                handles = await scene.StartAsync(qemu, run.Token);
            }
            catch (Exception e) when (e is OperationCanceledException or QapiConnectionException)
            {
                return Fate.NotStarted;
            }

            try
            {
                await Task.WhenAll(handles.Select(handle => handle.WaitAsync(run.Progress, run.Token)));
            }
            catch (OperationCanceledException) when (run.Token.IsCancellationRequested)
            {
                // Only that wait has ended.
            }

            var fate = await FateAsync(handles);
            return (fate, fault) is (Fate.Unknown, Fault.CutConnection) ? await RestartAsync(scene) : fate;
        }
    }

    private static async Task<Fate> RestartAsync(Scene scene)
    {
        await using var qemu = await scene.Machine.ConnectAsync();
        try
        {
            return await FateAsync(await scene.AttachAsync(qemu));
        }
        catch (QmpUnknownOutcomeException)
        {
            return Fate.Unknown;
        }
    }

    /// <summary>The jobs of a transaction share their fate, as far as it is known.</summary>
    private static async Task<Fate> FateAsync(IReadOnlyList<QmpOperation> handles)
    {
        var fates = (await Task.WhenAll(handles.Select(handle => handle.WaitAsync())))
            .Select(FaultMatrix.FateOf)
            .ToList();
        return fates.Contains(Fate.Unknown) ? Fate.Unknown : Assert.Single(fates.Distinct());
    }
}

using Microsoft.Build.Framework;
using Qapi.Build.Ownership;
using Qapi.Compiler.Output;

namespace Qapi.Build;

/// <summary>Compiles a project's schemas, writes what has changed, and removes what is no longer generated.</summary>
[MSBuildMultiThreadableTask]
#pragma warning disable CA1001 // MSBuild never disposes a task, and a token source without a timer holds nothing.
public sealed class QapiGenerate : QapiSchemaTask, ICancelableTask
#pragma warning restore CA1001
{
    private readonly CancellationTokenSource _cancellation = new();

    /// <summary>Whether an IDE or dotnet watch is only asking about the project, and must get an answer.</summary>
    public bool IsDesignTime { get; set; }

    /// <summary>The files that an earlier build wrote, and this one has deleted.</summary>
    [Output]
    public ITaskItem[] Removed { get; private set; } = [];

    private OutputFile Stamp => new(StampFile, [], MayReplaceForeign: true);

    /// <inheritdoc/>
    public void Cancel() => _cancellation.Cancel();

    /// <inheritdoc/>
    public override bool Execute()
    {
        var log = new BuildLog(this, new WarningPolicy(this), IsDesignTime);
        var old = LoadState();
        var store = new ProjectOutputs(this, log, old);
        try
        {
            if (old.Settings == Settings() && old.HasSameFiles())
            {
                Repeat(old);
            }
            else
            {
                var generation = new Generation(this, log, _cancellation.Token);
                Publish(
                    log.HasFailed
                        ? store.RecordFailure(generation, _cancellation.Token)
                        : store.Update(generation, Settings(), _cancellation.Token)
                );
            }
        }
        catch (OperationCanceledException)
        {
            OutputWriter.TryDelete(StampFile);
            return false;
        }

        // The IDE takes the stamp to mean that the outputs were compiled too.
        if (!log.HasFailed && !IsDesignTime && File.Exists(StateFile))
        {
            log.Report(OutputWriter.TryDelete(StampFile) ?? OutputWriter.Write([Stamp]));
        }

        Removed = [.. store.Removed.Select(Items.Of)];
        return !log.HasFailed || IsDesignTime;
    }
}

namespace Qapi.Build.Tests;

/// <summary>What a build's log must say.</summary>
internal static class BuildOutcome
{
    private const string Skipped = "Skipping target \"QapiGenerate\" because all output files are up-to-date";

    public static Outcome Generates(this Outcome build)
    {
        Assert.Contains("Generating ", build.Succeeds().Output);
        return build;
    }

    public static Outcome SkipsGeneration(this Outcome build)
    {
        Assert.Contains(Skipped, build.Succeeds().Output);
        Assert.DoesNotContain("Generating ", build.Output);
        return build;
    }

    /// <summary>The build failed with every one of these texts, and without a crash of the task.</summary>
    public static void FailsWith(this Outcome build, params string[] texts)
    {
        Assert.All(texts, text => Assert.Contains(text, build.Fails().Output));
        Assert.DoesNotContain("MSB4018", build.Output);
    }
}

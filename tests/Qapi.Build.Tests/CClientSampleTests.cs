namespace Qapi.Build.Tests;

/// <summary>testassets/c-client, on the stand-in for Microsoft's targets.</summary>
public sealed class CClientSampleTests
{
    [SkippableFact]
    public void The_sample_builds_and_drives_QEMU()
    {
        using var project = TestProject.Cpp();
        project.Folder.CopyFromRepository("testassets/c-client", "c-client");
        project.Folder.CopyFromRepository("testassets/qemu-client", "qemu-client");

        project.Dotnet("msbuild", "../c-client/Client.vcxproj").Succeeds();

        using var qemu = ServerProcess.OfQemu();
        var outcome = Command.Run(project.Folder["c-client/bin/Debug/Client"], "unix:" + qemu.SocketPath);
        Assert.Equal("QEMU is running\ndisk is a null-co\nQEMU is paused\n", outcome.Succeeds().Text);
        Assert.True(qemu.Exits());
    }
}

using Qapi.Client;

namespace Backup;

/// <summary>The images that a backup writes, as nodes in QEMU.</summary>
internal sealed class Targets(QmpConnection qemu)
{
    private const string FormatJob = "backup-format";

    public static string NodeOf(string disk) => "to-" + disk;

    /// <summary>Frees a job's id, if an earlier run has left the job behind.</summary>
    public static async Task SettleAsync(QmpConnection qemu, string jobId)
    {
        using var job = await qemu.TryAttachJobAsync(jobId);
        if (job is not null && (await job.WaitAsync()).Retry == QmpRetry.None)
        {
            await job.DismissAsync();
        }
    }

    /// <summary>Makes an empty image, on top of the same disk's image in the parent, and opens it alone.</summary>
    public async Task OpenAsync(Point point, Point? parent, Node disk)
    {
        var file = new Target.File { Filename = point.ImageOf(disk.NodeName) };
        await File.WriteAllBytesAsync(file.Filename, []);
        var format = new Format
        {
            Driver = Driver.Qcow2,
            File = file,
            Size = (ulong)disk.Image.VirtualSize,
            BackingFile = parent is null ? null : $"../{parent.Name}/{disk.NodeName}.qcow2",
            BackingFmt = parent is null ? null : Driver.Qcow2,
        };
        await qemu.RunJobToEndAsync(FormatJob, token => qemu.BlockdevCreateAsync(FormatJob, format, token));
        await qemu.BlockdevAddAsync(
            new Target.Qcow2
            {
                NodeName = NodeOf(disk.NodeName),
                File = file,
                Backing = new Backing.None(),
            }
        );
    }

    /// <summary>An image is whole on disk only once QEMU has closed it.</summary>
    public async Task CloseAsync(string[] disks)
    {
        await SettleAsync(qemu, FormatJob);
        var open = (await qemu.QueryNamedBlockNodesAsync()).Select(node => node.NodeName);
        foreach (var node in disks.Select(NodeOf).Intersect(open))
        {
            await qemu.BlockdevDelAsync(node);
        }
    }
}

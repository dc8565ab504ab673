using System.Globalization;

namespace Backup;

/// <summary>One backup of all disks: a folder such as "0002-incremental", with a qcow2 image for each disk.</summary>
internal sealed record Point(string Folder)
{
    public const string Partial = ".partial";

    /// <summary>The folder's name once the backup is complete.</summary>
    public string Name => Path.GetFileNameWithoutExtension(Folder);

    public int Number => int.Parse(Name.Split('-')[0], CultureInfo.InvariantCulture);

    public bool IsFull => Name.EndsWith("-full", StringComparison.Ordinal);

    public bool IsComplete => !Path.HasExtension(Folder);

    /// <summary>This file is made before the jobs are started. Without it, no bitmap has been touched.</summary>
    public string StartMark => Path.Combine(Folder, "started");

    public string[] Disks =>
        [.. Directory.GetFiles(Folder, "*.qcow2").Select(file => Path.GetFileNameWithoutExtension(file)).Order()];

    public string ImageOf(string disk) => Path.Combine(Folder, disk + ".qcow2");

    /// <summary>One rename stores an outcome, so that a crash leaves either the old state or the new.</summary>
    public void Rename(string? extension) => Directory.Move(Folder, Path.ChangeExtension(Folder, extension));
}

/// <summary>The folder of all backups. It is the program's only memory.</summary>
internal sealed class Archive(string folder)
{
    private readonly string _root = Directory.CreateDirectory(folder).FullName;

    public List<Point> Points =>
        [
            .. Directory
                .GetDirectories(_root)
                .Where(path => Path.GetFileName(path).Split('-') is [var number, _] && uint.TryParse(number, out _))
                .Select(path => new Point(path))
                .OrderBy(point => point.Number),
        ];

    /// <summary>
    /// The backup that has last cleared the bitmaps. Only it can be a parent, and its folder may be gone.
    /// </summary>
    public string? Latest => File.Exists(LatestFile) ? File.ReadAllText(LatestFile) : null;

    private string LatestFile => Path.Combine(_root, "latest");

    public void Complete(Point point)
    {
        File.WriteAllText(LatestFile, point.Name);
        point.Rename(null);
    }

    public Point Begin(bool isFull)
    {
        var name = $"{(Points.LastOrDefault()?.Number ?? 0) + 1:0000}-{(isFull ? "full" : "incremental")}";
        return new(Directory.CreateDirectory(Path.Combine(_root, name + Point.Partial)).FullName);
    }
}

using System.Runtime.Versioning;
using System.Text;
using Qapi.Client.Testing;

namespace Qapi.Client.Tests;

/// <summary>The permissions of a file that is copied to a guest. Modes are in octal.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class GuestFileModeTests : IDisposable
{
    private static readonly string[] Files =
    [
        "guest-sync-delimited",
        "guest-file-open",
        "guest-file-write",
        "guest-file-close",
    ];
    private static readonly string[] Programs = ["guest-sync-delimited", "guest-exec", "guest-exec-status"];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public async Task By_default_no_program_is_needed_and_all_may_write_a_new_file()
    {
        await CopyAsync(Files, _folder["f"], mode: null);

        Assert.Equal(("new", "666"), (_folder.Read("f"), ModeOf(_folder["f"])));
    }

    [SkippableTheory]
    [InlineData(null, "600", "600")]
    [InlineData(null, "600", "755")]
    [InlineData(null, "600", "400")]
    [InlineData(null, "600", "777")]
    [InlineData(null, "600", "7650")]
    [InlineData("666", "640", "640")]
    [InlineData("600", "600", "644")]
    [InlineData("777", "704", "4")]
    public async Task Others_never_get_more_than_the_mode_gives_them(string? before, string meanwhile, string mode)
    {
        var path = _folder["it's a \"$(name)\" *"];
        if (before is not null)
        {
            await File.WriteAllTextAsync(path, "the longer old text");
            File.SetUnixFileMode(path, Parse(before));
        }

        List<string> seen = [];
        await CopyAsync([.. Files, .. Programs], path, mode, new Heard<long>(_ => seen.Add(ModeOf(path))));

        Assert.Equal([meanwhile, meanwhile, meanwhile], seen);
        Assert.Equal(mode, ModeOf(path));
        File.SetUnixFileMode(path, UnixFileMode.UserRead);
        Assert.Equal("new", await File.ReadAllTextAsync(path));
    }

    [SkippableFact]
    public async Task A_link_is_followed_as_it_is_by_default()
    {
        File.CreateSymbolicLink(_folder["link"], _folder["f"]);

        await CopyAsync([.. Files, .. Programs], _folder["link"], "640");

        Assert.Equal(("new", "640"), (_folder.Read("f"), ModeOf(_folder["f"])));
    }

    [SkippableFact]
    public async Task Without_guest_exec_a_mode_fails_the_copy_and_creates_nothing()
    {
        var failure = await Assert.ThrowsAsync<QapiOperationException>(() => CopyAsync(Files, _folder["f"], "600"));

        Assert.StartsWith("it cannot get the mode 0600: that needs 'guest-exec' and /bin/sh", failure.Description);
        Assert.Empty(_folder.Files());
    }

    [SkippableFact]
    public async Task An_agent_that_opens_no_files_leaves_the_old_text()
    {
        await Assert.ThrowsAsync<QapiCommandException>(() => CopyAsync(Programs, _folder.Write("f", "old"), "600"));

        Assert.Equal("old", _folder.Read("f"));
    }

    [SkippableTheory]
    [InlineData("folder", "not a regular file")]
    [InlineData("absent/f", "absent/f")]
    public async Task A_path_that_cannot_be_a_file_is_refused_and_left_alone(string name, string reason)
    {
        var folder = Directory.CreateDirectory(_folder["folder"], Parse("755")).FullName;
        var before = ModeOf(folder);

        var failure = await Assert.ThrowsAsync<QapiOperationException>(() =>
            CopyAsync([.. Files, .. Programs], _folder[name], "600")
        );

        Assert.Contains(reason, failure.Description);
        Assert.Equal(before, ModeOf(folder));
    }

    [Theory]
    [InlineData("-rwxrwxrwx 1 root", "keeps the mode 0777", false)]
    [InlineData("-rwx------. 1 root", "keeps the mode 0700", true)]
    [InlineData("-r?-------", "does not show", false)]
    [InlineData("", "does not show", false)]
    public async Task A_mode_that_does_not_stick_fails_the_copy(string listing, string reason, bool isOpened)
    {
        using var fake = new FakeGuestAgent();
        var output = Convert.ToBase64String(Encoding.UTF8.GetBytes(listing));
        fake.On("guest-exec").ReturnsJson("""{"pid": 1}""");
        fake.On("guest-exec-status").ReturnsJson($$"""{"exited": true, "exitcode": 0, "out-data": "{{output}}"}""");
        fake.On("guest-file-open").ReturnsJson("5");
        fake.On("guest-file-close").Returns();
        await using var agent = await fake.ConnectAsync();

        var failure = await Assert.ThrowsAsync<QapiOperationException>(() =>
            agent.CopyFileToGuestAsync("-f", Stream.Null, options: new() { Mode = Parse("600") })
        );

        Assert.Contains(reason, failure.Description);
        Assert.Equal(isOpened, fake.Requests.Any(request => request.Command == "guest-file-open"));
        Assert.Equal("./-f", fake.Requests[0].Arguments.GetProperty("arg")[3].GetString());
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(4096)]
    public void A_number_that_is_no_mode_is_refused(int number) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new QapiCopyOptions { Mode = (UnixFileMode)number });

    private static UnixFileMode Parse(string mode) => (UnixFileMode)Convert.ToInt32(mode, 8);

    private static string ModeOf(string path) => Convert.ToString((int)File.GetUnixFileMode(path), 8);

    private static async Task CopyAsync(string[] allowed, string path, string? mode, IProgress<long>? progress = null)
    {
        using var server = ServerProcess.OfAgent(allowed);
        await using var agent = await GuestAgentConnection.ConnectAsync(server.EndPoint);
        using var source = new MemoryStream("new"u8.ToArray());
        await agent.CopyFileToGuestAsync(
            path,
            source,
            progress,
            new() { Mode = mode is null ? null : Parse(mode), ChunkSize = 1 }
        );
    }
}

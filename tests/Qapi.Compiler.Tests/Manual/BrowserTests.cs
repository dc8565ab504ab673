using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Qapi.Compiler.Tests;

/// <summary>The manual from disk, in headless Chromium.</summary>
public sealed class BrowserTests : IDisposable
{
    private const int Patience = 120_000;

    private readonly TempFolder _folder = new();
    private readonly ConcurrentQueue<string> _faults = new();

    private string Home => new Uri(_folder["a manual/"]).AbsoluteUri;

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public Task Search_works_from_the_keyboard() => Visit(Pages.Greenhouse, async page =>
        {
            await page.GoToAsync(Home + "index.html");
            await page.Keyboard.PressAsync("/");
            await Finds("QueryBeds", "query-beds");
            await Finds("run dry", "TANK_LOW");
            await Finds("bed", "Bed");
            await Finds("acid", "Bed.acidity");

            await page.Keyboard.PressAsync("ArrowDown");
            await page.Keyboard.PressAsync("Enter");
            await page.WaitForSelectorAsync("#max-acidity:target");
            Assert.Equal(Home + "types/DryTrigger.html#max-acidity", page.Url);

            async Task Finds(string query, string first)
            {
                await page.EvaluateExpressionAsync("document.activeElement.select()");
                await page.Keyboard.TypeAsync(query);
                await page.WaitForFunctionAsync(
                    "first => document.querySelector('[aria-selected=true] code')?.innerText === first",
                    first
                );
            }
        });

    [SkippableFact]
    public Task A_selector_shows_one_branch_and_a_recursive_type_opens_in_place() =>
        Visit(Pages.Greenhouse, async page =>
        {
            await page.GoToAsync(Home + "types/Trigger.html#when=daily.at");
            Assert.Equal(["when", "at"], await Shown(page, ".part > .head > .name"));

            await page.SelectAsync("select", "all");
            Assert.Equal(["when", "of"], await Shown(page, ".part > .head > .name"));
            Assert.EndsWith("#when=all", await page.EvaluateExpressionAsync<string>("location.href"));

            await page.ClickAsync("[data-type=TriggerRef] summary");
            await (await page.WaitForSelectorAsync(".nested [data-type=Trigger] summary")).ClickAsync();
            await (await page.WaitForSelectorAsync(".nested select")).SelectAsync("daily");
            Assert.Equal(
                ["when", "of", "definition", "when", "at", "rule"],
                await Shown(page, ".part > .head > .name")
            );
            Assert.Equal(
                Home + "types/Trigger.html#when",
                await page.EvaluateExpressionAsync<string>("document.querySelector('.nested .nested .name').href")
            );
            Assert.Equal(["rule-add", "RULE_FIRED"], (await Shown(page, "nav .page"))[..2]);
        });

    [SkippableFact]
    public Task An_example_is_copied_without_its_arrow() => Visit(Pages.Greenhouse, async page =>
        {
            await page.GoToAsync(Home + "commands/query-beds.html");
            await page.ClickAsync(".copy");
            await page.WaitForExpressionAsync("document.querySelector('.copy').innerText === 'Copied'");

            await page.FocusAsync("input");
            await page.Keyboard.DownAsync("Control");
            await page.Keyboard.PressAsync("v");

            Assert.Equal(
                """{ "execute": "query-beds" }""",
                await page.EvaluateExpressionAsync<string>("document.activeElement.value")
            );
        });

    [SkippableFact]
    public Task It_follows_the_systems_colours_fits_a_phone_and_reads_without_scripts() =>
        Visit(Pages.Greenhouse, async page =>
        {
            const string Background = "getComputedStyle(document.body).backgroundColor";
            await page.SetViewportAsync(new() { Width = 360, Height = 700 });
            await page.EmulateMediaFeaturesAsync([
                new() { MediaFeature = MediaFeature.PrefersColorScheme, Value = "dark" },
            ]);
            await page.GoToAsync(Home + "commands/rule-add.html");
            Assert.Equal("rgb(20, 23, 28)", await page.EvaluateExpressionAsync<string>(Background));
            Assert.InRange(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 300, 360);

            await page.ClickAsync(".theme");
            await page.ReloadAsync();
            Assert.Equal("rgb(255, 255, 255)", await page.EvaluateExpressionAsync<string>(Background));

            await page.SetJavaScriptEnabledAsync(false);
            await page.GoToAsync(Home + "types/Trigger.html");
            await page.ClickAsync("[id='when=daily'] .name");
            Assert.Equal(["when", "at"], await Shown(page, ".part > .head > .name"));
        });

    [SkippableFact]
    public Task QEMUs_largest_command_works() => Visit(Tools.QemuSchema("10.2"), async page =>
        {
            await page.GoToAsync(Home + "commands/blockdev-add.html");
            await page.SelectAsync("select", "qcow2");
            await page.ClickAsync("[id='arguments.driver=qcow2.file'] summary");
            await page.WaitForSelectorAsync(".nested [data-type=BlockdevOptions]");

            Assert.Equal(["\"driver\": \"qcow2\""], await Shown(page, ".branch > summary .name"));
        });

    private static Task<string[]> Shown(IPage page, string selector) =>
        page.EvaluateFunctionAsync<string[]>(
            "s => [...document.querySelectorAll(s)].filter(e => e.checkVisibility()).map(e => e.textContent)",
            selector
        );

    /// <summary>Also demands a silent console, and no request for anything but the manual's files.</summary>
    private async Task Visit(string schema, Func<IPage, Task> steps)
    {
        var chromium = Tools.Require("chromium");
        Generator.Run("--language", "html", "-o", _folder["a manual"], schema).Succeeds();

        // Its sandbox does not start as root, and its own services must look up no host.
        await using var browser = await Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = chromium,
                Args = ["--no-sandbox", "--host-resolver-rules=\"MAP * ~NOTFOUND\""],
                Timeout = Patience,
            }
        );
        var page = await browser.NewPageAsync();
        (page.DefaultTimeout, page.DefaultNavigationTimeout) = (Patience, Patience);
        await page.SetViewportAsync(new() { Width = 1200, Height = 1600 });
        var requests = new ConcurrentQueue<string>();
        page.Console += (_, e) => _faults.Enqueue(e.Message.Text);
        page.PageError += (_, e) => _faults.Enqueue(e.Message);
        page.RequestFailed += (_, e) => _faults.Enqueue($"{e.Request.Url}: {e.Request.FailureText}");
        page.Request += (_, e) => requests.Enqueue(e.Request.Url);

        await steps(page);

        // Leaving a page cancels what it was still loading.
        Assert.DoesNotContain(_faults, fault => !fault.EndsWith("ERR_ABORTED", StringComparison.Ordinal));
        Assert.Contains(Home + "assets/manual.css", requests);
        Assert.All(requests.Where(url => !url.StartsWith("data:", StringComparison.Ordinal)), url =>
            Assert.StartsWith(Home, url)
        );
    }
}

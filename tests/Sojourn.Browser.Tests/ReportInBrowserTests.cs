using Microsoft.Playwright;

namespace Sojourn.Browser.Tests;

public sealed class ReportInBrowserTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    private const string Hostile = "<img src=x onerror=alert(1)>&amp;<script>alert(2)<b>";

    // For each figure, the share of its width that its widest curve spans on the screen.
    private const string CurveWidths = """
        [...document.querySelectorAll('figure')].map(figure => Math.max(0, ...[...figure.querySelectorAll('.plot .line')]
            .filter(line => getComputedStyle(line).stroke != 'none').map(line => line.getBoundingClientRect().width / figure.clientWidth)))
        """;

    // The texts of the charts that leave the window, and the ticks that touch the next one.
    private const string MisplacedTexts = """
        [...document.querySelectorAll('.plot')].flatMap(plot => {
            const shown = selector => [...plot.querySelectorAll(selector)].filter(text => text.getBoundingClientRect().width > 0);
            const box = text => text.getBoundingClientRect();
            return shown('text').filter(text => box(text).left < 0 || box(text).right > innerWidth)
                .concat(shown('.xtick').filter((tick, i, all) => i > 0 && box(tick).left < box(all[i - 1]).right)).map(text => text.textContent);
        })
        """;

    private readonly ScratchFolder folder = new();

    private string Report => folder.PathOf("report.html");

    [Theory]
    [InlineData(4, "analyze TRACE --servers 4 --discipline all")]
    [InlineData(2, "analyze --load 0.8 --servers 2 --service gamma(shape=2,mean=20ms) --discipline fcfs,ps --jobs 1e5")]
    [InlineData(2, "buffer --load 0.9 --service det(1ms) --discipline fcfs,lcfs-resume --overflow 1e-9")]
    [InlineData(1, "plan --service exp(mean=20ms) --servers 4 --find rate --target sojourn.p99<=150ms")]
    [InlineData(1, "sweep --service exp(mean=20ms) --vary load=0.5:1.1:0.1 --vary discipline=fcfs,ps --ask sojourn.mean")]
    [InlineData(2, "compare --load 0.8 --service exp(mean=1) --vs discipline=lcfs")]
    [InlineData(2, "order uniform(min=0.5,max=1.5) exp(mean=1)")]
    [InlineData(5, "fit TRACE --servers 4 --family gamma --jobs 1e5")]
    public async Task EveryCommandDrawsItsChartsOfflineOnWideAndNarrowPages(int charts, string line)
    {
        Assert.Equal(0, Tool.Run("", [.. line.Split(' ').Select(word => word == "TRACE" ? Tool.Example("requests.csv") : word), "--report", Report]).ExitCode);
        Assert.Empty(await chromium.Visit(Report, async page =>
        {
            foreach (int width in new[] { 1280, 360 })
            {
                await page.SetViewportSizeAsync(width, 800);
                double[] widths = await page.EvaluateAsync<double[]>(CurveWidths);
                Assert.Equal(charts, widths.Length);
                Assert.All(widths, share => Assert.InRange(share, 0.4, 1.5));
                Assert.Empty(await page.EvaluateAsync<string[]>(MisplacedTexts));
                Assert.Equal(width, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
            }
        }));
    }

    [Fact]
    public async Task TenDisciplinesDifferInBothColourAndDashes()
    {
        Tool.Run("analyze --servers 4 --discipline all --report", Report, Tool.Example("requests.csv"));
        Assert.Empty(await chromium.Visit(Report, async page =>
        {
            var lines = page.Locator("figure").First.Locator(".plot .line");
            foreach (string property in new[] { "stroke", "strokeDasharray" })
            {
                Assert.Equal(10, (await lines.EvaluateAllAsync<string[]>($"all => all.map(line => getComputedStyle(line).{property})")).Distinct().Count());
            }
        }));
    }

    [Fact]
    public async Task FileNamesAndColumnsStayText()
    {
        string trace = folder.Write($"{Hostile}.csv", $"time,{Hostile}\n0,1\n1,2\nbad,</dd>{Hostile}\n2,1\n5,3\n");
        Assert.Equal(0, Tool.Run("analyze", trace, "--time", "1", "--duration", "2", "--report", Report).ExitCode);
        Assert.Empty(await chromium.Visit(Report, async page =>
        {
            await AssertNothingInjected(page);
            Assert.Contains($"{Hostile}.csv", await page.Locator("pre").InnerTextAsync());
            Assert.Contains("durations from '<img src=x", await page.Locator("#model + dl").InnerTextAsync());
        }));
    }

    [Fact]
    public async Task LabelsStayText()
    {
        string one = folder.Write($"{Hostile}1.csv", "size\n1\n2\n"), other = folder.Write($"{Hostile}2.csv", "size\n1\n3\n");
        var outcome = Tool.Run("sweep --ask sojourn.mean --vary load=0.5,0.6 --vary", $"service=empirical(\"{one}\"),empirical(\"{other}\")", "--report", Report);
        Assert.Equal(0, outcome.ExitCode);
        Assert.Empty(await chromium.Visit(Report, async page =>
        {
            await AssertNothingInjected(page);
            Assert.Contains(Hostile, await page.TitleAsync());
            Assert.Contains(Hostile, await page.Locator(".legend li").First.InnerTextAsync());
            Assert.Contains(Hostile, await page.Locator("circle title").First.TextContentAsync());
            Assert.Contains(Hostile, await page.Locator("table").InnerTextAsync());
        }));
    }

    // Or the other tests' silence would prove nothing.
    [Fact]
    public async Task TheBrowserNoticesErrorsAndRequests()
    {
        var events = await chromium.Visit(folder.Write("bad.html", "<img src=missing.png><script>console.error('oh')</script>"), _ => Task.CompletedTask);
        Assert.Contains("console: oh", events);
        Assert.Contains(events, each => each.StartsWith("request: ", StringComparison.Ordinal));
    }

    public void Dispose() => folder.Dispose();

    private static async Task AssertNothingInjected(IPage page) => Assert.Equal(0, await page.Locator("script, img, b, [onerror]").CountAsync());
}

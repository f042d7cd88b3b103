using Microsoft.Playwright;

namespace Sojourn.Browser.Tests;

/// <summary>The system's Chromium, or the one that the variable CHROMIUM names.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright playwright = null!;
    private IBrowser browser = null!;

    public async ValueTask InitializeAsync()
    {
        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = Environment.GetEnvironmentVariable("CHROMIUM") ?? "/usr/bin/chromium" });
    }

    /// <summary>Opens a file offline and inspects it. Returns every message, error and dialog, and each request for anything else.</summary>
    public async Task<IReadOnlyList<string>> Visit(string path, Func<IPage, Task> inspect)
    {
        await using var context = await browser.NewContextAsync(new() { Offline = true });
        var page = await context.NewPageAsync();
        string address = new Uri(path).AbsoluteUri;
        List<string> events = [];
        page.Console += (_, message) => events.Add($"console: {message.Text}");
        page.PageError += (_, error) => events.Add($"error: {error}");
        page.Dialog += (_, dialog) => events.Add($"dialog: {dialog.Message}");
        page.Request += (_, request) => events.AddRange(request.Url == address ? [] : [$"request: {request.Url}"]);
        await page.GotoAsync(address);
        await inspect(page);
        return events;
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}

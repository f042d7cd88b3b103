using System.Diagnostics;
using System.Net;

namespace LimiterExample;

/// <summary>When a request is to be sent and how much work it asks for, in seconds.</summary>
internal sealed record Request(double Due, double Work);

/// <summary>Open-loop load: each request goes out when it is due, whether or not the earlier ones have been answered.</summary>
internal static class Load
{
    private const int WarmUpRequests = 60;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <summary>Poisson arrivals with independent work, the same on every run.</summary>
    public static Request[] Draw(int count, double rate, Law work)
    {
        var random = new Random(1);
        var gap = Law.Exponential(mean: 1 / rate);
        double due = 0;
        return [.. Enumerable.Range(0, count).Select(_ => new Request(due += gap.Quantile(random.NextDouble()), work.Quantile(random.NextDouble())))];
    }

    /// <summary>The response time of each request, or null where it was rejected.</summary>
    public static async Task<double?[]> SendAsync(Uri server, IReadOnlyList<Request> requests, CancellationToken cancellationToken)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = server, Timeout = Patience };

        // One burst opens the connections, and compiles the code that serves, queues and rejects.
        await Task.WhenAll(Enumerable.Range(0, WarmUpRequests).Select(_ => IsServedAsync("/work?seconds=0.02&warm-up")));

        var clock = Stopwatch.StartNew();
        var pending = await Task.Factory.StartNew(() => requests.Select(SendWhenDue).ToArray(), cancellationToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return await Task.WhenAll(pending);

        // Sleeping on a thread of its own keeps time better than a timer does.
        Task<double?> SendWhenDue(Request request)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Thread.Sleep((int)Math.Max(0, Math.Ceiling(1000 * (request.Due - clock.Elapsed.TotalSeconds))));
            return TimeAsync(request);
        }

        // Counted from when it was due, so that a sender that falls behind cannot hide a delay.
        async Task<double?> TimeAsync(Request request) => await IsServedAsync($"/work?seconds={request.Work:F6}") ? clock.Elapsed.TotalSeconds - request.Due : null;

        async Task<bool> IsServedAsync(string path)
        {
            using var response = await client.GetAsync(path, cancellationToken);
            return response.StatusCode != HttpStatusCode.ServiceUnavailable && response.EnsureSuccessStatusCode().IsSuccessStatusCode;
        }
    }
}

using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.DependencyInjection;

namespace LimiterExample;

/// <summary>Kestrel on a free port of 127.0.0.1, with one endpoint behind a concurrency limiter.</summary>
internal sealed class Server : IAsyncDisposable
{
    private const string Policy = "sized", Held = "held";
    private const double LongestWork = 5;

    private readonly WebApplication app;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly ConcurrentQueue<Visit> visits = [];

    private Server(int permitLimit, int queueLimit)
    {
        // The empty builder reads no settings, so nothing in the environment can add an address to listen on.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port: 0));
        builder.Services.AddRoutingCore().AddRateLimiter(limiter => limiter.AddConcurrencyLimiter(Policy, options =>
        {
            options.PermitLimit = permitLimit;
            options.QueueLimit = queueLimit;
            options.QueueProcessingOrder = QueueProcessingOrder.OldestFirst;
        }));

        app = builder.Build();
        app.Use(RecordAsync);
        app.UseRateLimiter();
        app.MapGet("/work", WorkAsync).RequireRateLimiting(Policy);
    }

    public Uri Address => new(app.Urls.Single());

    /// <summary>Is cancelled by Ctrl-C.</summary>
    public CancellationToken Stopping => app.Lifetime.ApplicationStopping;

    private double Now => clock.Elapsed.TotalSeconds;

    public static async Task<Server> StartAsync(int permitLimit, int queueLimit)
    {
        var server = new Server(permitLimit, queueLimit);
        await server.app.StartAsync();
        return server;
    }

    /// <summary>Stops the server, and gives its log in order of arrival.</summary>
    public async Task<Visit[]> StopAsync()
    {
        await app.StopAsync();
        return [.. visits.OrderBy(visit => visit.Arrival)];
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private static double Work(HttpContext context) => double.TryParse(context.Request.Query["seconds"], out double seconds) && seconds > 0 ? Math.Min(seconds, LongestWork) : 0;

    // Stands for a call to a database or another service: it holds the permit and uses no processor.
    private async Task WorkAsync(HttpContext context)
    {
        double start = Now;

        // A delay counts whole milliseconds, and would drop the fraction.
        await Task.Delay((int)Math.Round(1000 * Work(context)));
        context.Items[Held] = Now - start;
    }

    // Sits in front of the limiter, so it sees the wait for a permit, and the rejected requests too.
    private async Task RecordAsync(HttpContext context, RequestDelegate next)
    {
        double arrival = Now;
        await next(context);
        if (!context.Request.Query.ContainsKey("warm-up"))
        {
            visits.Enqueue(new Visit(arrival, Work(context), (double?)context.Items[Held], Now - arrival));
        }
    }
}

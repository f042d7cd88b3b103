// Sizes ASP.NET Core's concurrency limiter, loads a real server that has those limits, and compares. See docs/guides/real-server.md.
//   dotnet run --project examples/ConcurrencyLimiter [-- --requests 6000 --log limiter.csv]
using LimiterExample;

const int FewestRequests = 100, MostRequests = 60_000;
const double MostRejected = 0.03, SlowestP99 = 0.250;
var workload = new QueueModel(Arrivals.Poisson(rate: 100), Law.LogNormal(mean: 0.040, cv: 0.8));

var (count, logPath) = (6000, "limiter.csv");
foreach (string[] flag in args.Chunk(2))
{
    switch (flag)
    {
        case ["--requests", var text] when int.TryParse(text, out count) && count is >= FewestRequests and <= MostRequests:
            break;
        case ["--log", { Length: > 0 } path]:
            logPath = path;
            break;
        default:
            Console.Error.WriteLine($"The flags are --requests N, from {FewestRequests} to {MostRequests}, and --log FILE.");
            return 2;
    }
}

var predicted = Sizing.FewestPermits(workload, MostRejected, SlowestP99);
var queue = predicted.Model;
var (permitLimit, queueLimit) = (queue.Servers, queue.Capacity!.Value - queue.Servers);
var requests = Load.Draw(count, workload.Arrivals.Rate, workload.Service);
Console.WriteLine($"Workload  {workload.Arrivals}, {workload.Service}");
Console.WriteLine($"Targets   at most {100 * MostRejected:G3}% rejected, p99 at most {1000 * SlowestP99:G3} ms");
Console.WriteLine($"Limits    PermitLimit = {permitLimit}, QueueLimit = {queueLimit}");
Console.WriteLine($"Load      {count} requests over {requests[^1].Due:F0} s, logged in {logPath}");

try
{
    await using var log = File.CreateText(logPath);
    await using var server = await Server.StartAsync(permitLimit, queueLimit);
    double?[] responseTimes = await Load.SendAsync(server.Address, requests, server.Stopping);
    var visits = await server.StopAsync();
    Visit.WriteCsv(log, visits);
    Report.Print(predicted, requests, visits, responseTimes);
    return 0;
}
catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or HttpRequestException or OperationCanceledException)
{
    Console.Error.WriteLine($"The run did not finish. {failure.Message}");
    return 1;
}

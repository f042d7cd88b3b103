using Sojourn.Simulation.Runners;
using Sojourn.Simulation.Sampling;
using Sojourn.Simulation.Scheduling;
using Sojourn.Solving;

namespace Sojourn.Tests.Orders;

/// <summary>Whatever is claimed for every job or every time must show on each of the simulator's coupled paths.</summary>
public class CoupledPathTests
{
    private const int Jobs = 1000;

    // Times near 1 on a clock that runs for up to a thousand jobs, from tabulated quantiles.
    private const double Rounding = 1e-8;

    [Fact]
    public void PathsAreOrderedJobByJobWheneverTheorem22Applies()
    {
        var random = new Random(22);
        Law[] laws = [.. Enumerable.Range(0, 10).Select(i => OrderPropertyTests.RandomLaw(random, i % 2 == 0 ? 1 : 2.5))];
        var ordered = laws.SelectMany(x => laws.Where(y => new Sojourn.Orders.LawPair(x, y, default).Usual.Holds is OrderVerdict.XSmaller or OrderVerdict.Equal).Select(y => (Short: x, Long: y))).ToList();
        Assert.Contains(ordered, pair => pair.Short.GetType() != pair.Long.GetType());
        for (int trial = 0; trial < 40; trial++)
        {
            var (gaps, sizes, servers) = (ordered[random.Next(ordered.Count)], ordered[random.Next(ordered.Count)], random.Next(1, 5));
            var a = new QueueModel(Arrivals.Renewal(gaps.Short), sizes.Long) { Servers = servers };
            var b = new QueueModel(Arrivals.Renewal(gaps.Long), sizes.Short) { Servers = servers, Speed = trial % 2 == 0 ? 1 : 1.001 };
            var orderings = QueueComparison.Of(a, b, [], null, TestContext.Current.CancellationToken).Orderings;
            Assert.All(["wait", "sojourn", "seen"], name => Assert.NotEqual(Smaller.A, orderings[name].Smaller));
            Assert.All(Path(a, trial).Zip(Path(b, trial)), job =>
                Assert.True(job.Second.Wait <= job.First.Wait + Rounding && job.Second.Sojourn <= job.First.Sojourn + Rounding && job.Second.Seen <= job.First.Seen, $"{a} and {b}: {job}"));
        }
    }

    [Fact]
    public void WithoutTheOrderSomeJobsFareBetterAndSomeWorse()
    {
        var a = new QueueModel(Arrivals.Poisson(0.8), Law.Exponential(1));
        var changes = Path(a, 1).Zip(Path(a with { Service = Law.Deterministic(1) }, 1), (before, after) => after.Wait - before.Wait).ToList();
        Assert.True(changes.Min() < -0.1 && changes.Max() > 0.1);
    }

    [Fact]
    public void ThinningOrdersTheNumberPresentAtEveryTime()
    {
        var a = new QueueModel(Arrivals.Poisson(1), Law.Gamma(0.5, 1.5)) { Servers = 2 };
        var b = a with { Arrivals = Arrivals.Poisson(0.8), Speed = 1.1 };
        var counts = CountsOverTime(a).Zip(CountsOverTime(b)).ToList();
        Assert.All(counts, pair => Assert.True(pair.Second <= pair.First));
        Assert.Contains(counts, pair => pair.Second < pair.First);
    }

    [Fact]
    public void ReplaysAreOrderedJobByJobWhereThatIsClaimed()
    {
        var random = new Random(23);
        for (int trial = 0; trial < 12; trial++)
        {
            // Tenths, so that ties and sizes of zero are common.
            double[] Tenths() => [.. Enumerable.Range(0, 12).Select(_ => random.Next(8) / 10.0)];
            var a = new QueueModel(Trace.FromGaps(Tenths(), Tenths())) { Servers = 1 + trial % 2 };
            var b = trial % 4 < 2 ? a with { Speed = 2 } : a with { Arrivals = a.Arrivals.WithRate(a.Arrivals.Rate / 2) };
            AnalysisOptions[] moments = [.. Enumerable.Range(1, 12).SelectMany(i => new AnalysisOptions[] { new() { AtJob = i }, new() { AtTime = i * 0.3 } })];
            foreach (var options in moments)
            {
                Figure[] figures = options.AtJob is null ? ["jobs.mean", "waiting.mean", "virtual-wait.mean"] : ["wait.mean", "sojourn.mean", "seen.mean"];
                var comparison = QueueComparison.Of(a, b, figures, options, TestContext.Current.CancellationToken);
                Assert.Equal(options.AtJob is not null || trial % 4 < 2, comparison.Orderings.ContainsKey(figures[0].Name.Split('.')[0]));
                Assert.All(figures.Where(figure => comparison.Orderings.ContainsKey(figure.Name.Split('.')[0])), figure => Assert.True(comparison.Differences[figure].Value <= Rounding));
            }
        }
    }

    private static SamplePath Start(QueueModel model, long seed, double? thinnedFrom = null)
    {
        var (atSpeedOne, key) = (new Question(model, new()).Model, new StreamKey(seed, 0));
        return new SamplePath(atSpeedOne, key, new JobSource(atSpeedOne, key, thinnedFrom));
    }

    private static (double Wait, double Sojourn, int Seen)[] Path(QueueModel model, long seed)
    {
        var (path, seen, departures) = (Start(model, seed), new int[Jobs], new List<Departure>());
        for (int job = 0; job < Jobs; job++)
        {
            path.Station.Advance(path.NextGap());
            seen[job] = path.Station.Count;
            path.Arrive();
        }

        path.Station.Drain();
        departures.AddRange(path.Station.Log.Entries);
        Assert.Equal(Jobs, departures.Count);
        return [.. departures.OrderBy(job => job.Id).Select(job => (job.Wait, job.Wait + job.Size, seen[job.Id]))];
    }

    // Once a second.
    private static IEnumerable<int> CountsOverTime(QueueModel model)
    {
        var path = Start(model, 1, thinnedFrom: 1);
        double untilArrival = path.NextGap();
        for (int second = 0; second < Jobs; second++)
        {
            double left = 1;
            for (; untilArrival <= left; untilArrival = path.NextGap())
            {
                path.Station.Advance(untilArrival);
                path.Arrive();
                left -= untilArrival;
            }

            path.Station.Advance(left);
            untilArrival -= left;
            yield return path.Station.Count;
        }
    }
}

using Sojourn.Simulation.Runners;
using Sojourn.Simulation.Sampling;
using Sojourn.Simulation.Scheduling;

namespace Sojourn.Tests.Simulation;

/// <summary>Every kernel against the plain simulator, on short random traces of small whole numbers, where ties are everywhere.</summary>
public class SchedulerTests
{
    // Sharing divides; every other rule is exact on whole numbers.
    private const double Rounding = 1e-11;

    public static TheoryData<Discipline> Deterministic => [.. Disciplines.All.Where(discipline => discipline != Discipline.Random)];

    [Theory, MemberData(nameof(Deterministic))]
    public void EveryJobLeavesWhenThePlainSimulatorSays(Discipline discipline)
    {
        var random = new Random(11);
        for (int trial = 0; trial < 300; trial++)
        {
            var (model, jobs) = RandomTrace(random, discipline);
            string trace = $"{string.Join(' ', jobs.Select(job => $"{job.Arrival.Value}:{job.Size.Value}"))} on {model.Servers}/{model.Capacity}";
            var key = new StreamKey(trial, 0);
            var station = new Station(model, key);
            for (int i = 0; i < jobs.Count; i++)
            {
                // A clone must carry on exactly as its original would, whatever then happens to the original.
                if (i == jobs.Count / 2 && discipline != Discipline.LcfsRepeatDifferent)
                {
                    var original = station;
                    station = station.Clone();
                    var kept = station.Log.Entries.ToArray();
                    original.Drain();
                    station.Log.Clear();
                    Array.ForEach(kept, each => station.Log.Add(each.Time, each.Wait, each.Size, each.Id));
                }

                // The second half of every other trace goes in as one block.
                double Gap(int job) => job == 0 ? 0 : (jobs[job].Arrival - jobs[job - 1].Arrival).Value;
                if (i > jobs.Count / 2 && trial % 2 == 0 && model.Patience is null)
                {
                    station.Feed([.. Enumerable.Range(i, jobs.Count - i).Select(Gap)], [.. jobs.Skip(i).Select(job => job.Size.Value)]);
                    break;
                }

                station.Advance(Gap(i));
                station.Arrive(jobs[i].Size.Value, (jobs[i].Deadline - jobs[i].Arrival)?.Value ?? double.PositiveInfinity);
            }

            station.Drain();
            var redraws = new Draws(model.Service, key.Open(Use.Scheduling));
            var plain = new PlainSimulator(discipline, model.Servers, model.Capacity, () => (int)redraws.Next());
            plain.Run(jobs);
            Assert.Equal(jobs.Count(job => job.Left is not null), station.Log.Count);
            Assert.Equal(plain.Wasted.Value, station.Scheduler.Wasted, Rounding);
            foreach (var departure in station.Log.Entries)
            {
                var job = jobs[(int)departure.Id];
                Assert.True(job.Served == departure.WasServed, $"job {departure.Id} of {trace}");
                Close.Relative((job.Left!.Value - job.Arrival - (job.Served ? job.Size : 0)).Value, departure.Wait, Rounding, $"job {departure.Id} of {trace}");
            }
        }
    }

    [Theory]
    [InlineData(1, null, false), InlineData(3, null, false), InlineData(1, null, true), InlineData(4, null, true)]
    [InlineData(1, 1, false), InlineData(3, 3, false), InlineData(1, 4, false), InlineData(2, 9, false), InlineData(2, 30, false)]
    [InlineData(4, null, false, true), InlineData(7, null, true, true), InlineData(9, 12, false, true)]
    public void EveryLaneWaitsAsThePlainSimulatorSays(int servers, int? capacity, bool impatient, bool heaped = false)
    {
        const int rows = 160, lanes = 8;
        var random = new Random(5);
        double[] Draw(int least, int most) => [.. Enumerable.Range(0, rows * lanes).Select(_ => (double)random.Next(least, most + 1))];
        double[] gaps = Draw(0, 2), sizes = Draw(capacity is null ? 0 : 1, (capacity > 20 ? 3 : 2) * servers), patience = Draw(0, 4), served = [.. patience], waits = new double[rows * lanes];
        var queues = heaped ? new FcfsLanes<HeapedServers>(new(servers), capacity is null ? null : new(capacity.Value - servers)) : FcfsLanes.For(servers, capacity);
        for (int row = 0; row < rows; row += 2)
        {
            var block = (row * lanes)..((row + 2) * lanes);
            if (impatient || capacity is not null)
            {
                queues.Serve(gaps.AsSpan(block), sizes.AsSpan(block), waits.AsSpan(block), served.AsSpan(block));
            }
            else
            {
                queues.Serve(gaps.AsSpan(block), sizes.AsSpan(block), waits.AsSpan(block));
                served.AsSpan(block).Fill(1);
            }
        }

        for (int lane = 0; lane < lanes; lane++)
        {
            int clock = 0;
            int[] places = [.. Enumerable.Range(0, rows).Select(row => row * lanes + lane)];
            List<PlainJob> jobs = [.. places.Select(i => new PlainJob(clock += (int)gaps[i], (int)sizes[i], impatient ? (Fraction)(int)patience[i] : null))];
            new PlainSimulator(Discipline.Fcfs, servers, capacity, () => 0).Run(jobs);
            Assert.Equal(jobs.Select(job => job.Served), places.Select(i => served[i] == 1));
            Assert.Equal(jobs.Select(job => (job.Left - job.Arrival - (job.Served ? job.Size : 0))?.Value ?? 0), places.Select(i => waits[i]));
        }
    }

    [Fact]
    public void TheBranchFreeStackGivesThePlainSimulatorsWaits()
    {
        var random = new Random(8);
        double[] gaps = [.. Enumerable.Range(0, 600).Select(_ => (double)random.Next(5)), 1e4], sizes = [.. gaps.Select(_ => (double)random.Next(1, 4))];
        var stack = new ResumeStack(exactTies: true);
        var waits = Enumerable.Range(0, gaps.Length).Chunk(50).SelectMany(block => stack.Serve([.. block.Select(i => gaps[i])], [.. block.Select(i => sizes[i])]).ToArray()).Select(each => each.Wait).ToList();
        int clock = 0;
        List<PlainJob> jobs = [.. gaps.SkipLast(1).Zip(sizes, (gap, size) => new PlainJob(clock += (int)gap, (int)size, null))];
        new PlainSimulator(Discipline.LcfsResume, 1, null, () => 0).Run(jobs);
        Assert.Equal(jobs.OrderBy(job => job.Left).Select(job => (job.Left!.Value - job.Arrival - job.Size).Value), waits);
    }

    [Theory]
    [InlineData(Discipline.Ps, 2, null), InlineData(Discipline.Srpt, 1, null), InlineData(Discipline.Srpt, 1, 90)]
    public void BlocksMatchJobByJobWhenTheQueueIsLong(Discipline discipline, int servers, int? capacity)
    {
        var random = new Random(9);
        var model = new QueueModel(Arrivals.Poisson(1), Law.Exponential(1)) { Discipline = discipline, Servers = servers, Capacity = capacity };
        Station inBlocks = new(model, default), singly = new(model, default);
        for (int block = 0; block < 8; block++)
        {
            double[] gaps = [.. Enumerable.Range(0, 400).Select(job => job % 7 == 0 ? 0 : random.NextDouble() * (block % 3 == 2 ? 8 : 0.5))], sizes = [.. gaps.Select(_ => 2 * random.NextDouble())];
            inBlocks.Feed(gaps, sizes);
            foreach (var (gap, size) in gaps.Zip(sizes))
            {
                singly.Advance(gap);
                singly.Arrive(size, double.PositiveInfinity);
            }
        }

        Assert.Equal(singly.Log.Entries.ToArray(), inBlocks.Log.Entries.ToArray(), (a, b) => a.Id == b.Id && Math.Abs(a.Wait - b.Wait) <= Rounding * a.Wait);
    }

    [Fact]
    public void RandomOrderPicksEachWaitingJobEquallyOften()
    {
        const int trials = 4000;
        var station = new Station(new QueueModel(Arrivals.Poisson(1), Law.Deterministic(1)) { Discipline = Discipline.Random }, new StreamKey(1, 0));
        int[] wentFirst = new int[4];
        for (int trial = 0; trial < trials; trial++)
        {
            Array.ForEach(wentFirst, _ => station.Arrive(1, double.PositiveInfinity));
            station.Log.Clear();
            station.Advance(10);
            wentFirst[station.Log.Entries[0].Id % 4]++;
            Assert.Equal([0, 1, 2, 3], station.Log.Entries.ToArray().Select(departure => departure.Wait));
        }

        // Four standard deviations of a binomial count.
        Assert.All(wentFirst, count => Assert.InRange(count, 890, 1110));
    }

    [Fact]
    public void JobsThatGaveUpDoNotPileUpInAnOverloadedStack()
    {
        var station = new Station(new QueueModel(Arrivals.Poisson(1), Law.Deterministic(3)) { Discipline = Discipline.Lcfs, Patience = Law.Deterministic(5) }, new StreamKey(1, 0));
        for (int job = 0; job < 3000; job++)
        {
            station.Advance(1);
            station.Arrive(3, 5);
        }

        Assert.InRange(station.Scheduler.Impatience!.GoneCount, 0, 80);
        Assert.Equal(1000, station.Log.Entries.ToArray().Count(departure => departure.WasServed), tolerance: 1.0);
    }

    internal static (QueueModel Model, List<PlainJob> Jobs) RandomTrace(Random random, Discipline discipline)
    {
        int servers = random.Next(2) == 0 ? 1 : random.Next(2, 6), largest = random.Next(1, 3 * servers + 2), clock = 0;
        bool impatient = random.Next(4) == 0;
        var model = new QueueModel(Arrivals.Poisson(1), Law.Discrete([0, 1, 2, 5], [0.1, 0.4, 0.3, 0.2]))
        {
            Discipline = discipline,
            Servers = servers,
            Capacity = random.Next(3) == 0 ? servers + random.Next(5) : null,
            Patience = impatient ? Law.Deterministic(2) : null,
        };
        return (model, [.. Enumerable.Range(0, random.Next(2, 30)).Select(_ => new PlainJob(clock += random.Next(3), random.Next(largest + 1), impatient ? (Fraction)random.Next(5) : null))]);
    }
}

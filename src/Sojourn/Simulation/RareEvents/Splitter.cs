using Sojourn.Simulation.Runners;
using Sojourn.Simulation.Sampling;
using Sojourn.Simulation.Scheduling;

namespace Sojourn.Simulation.RareEvents;

/// <summary>
/// Multilevel splitting on the number present, with weight windows. An excursion begins with the arrival that brings the number
/// up to a base level, and ends before the first arrival that finds it lower. A path that climbs is split into lighter copies,
/// and one that falls is mostly killed while its survivors gain weight. Any windows leave the estimates unbiased.
/// </summary>
internal sealed class Splitter
{
    // Bounds the work for one excursion, such as one in which a huge job carries every copy to the top.
    private const int MostCopiesPerExcursion = 1 << 14;

    private readonly JobSource source;
    private readonly Draws uniforms;
    private readonly SizeRedraw? redraw;
    private readonly Stack<(Particle Particle, int Copies)> pending = new();

    public Splitter(QueueModel model, StreamKey key, int baseLevel, int topLevel, bool stopsAtTop)
    {
        (source, uniforms) = (new JobSource(model, key), Draws.Uniforms(key.Open(Use.Redraws)));
        (BaseLevel, TopLevel, StopsAtTop) = (baseLevel, topLevel, stopsAtTop);
        (Reached, Seen, Hits) = (new double[topLevel + 1], new double[topLevel + 1], new long[topLevel + 1]);

        // Copies that shared their sizes would share their fate. Where the rule never looked at the sizes, each copy draws its own.
        var (service, sampler) = (model.Service, Sampler.For(model.Service));
        bool blind = model.Discipline is not (Discipline.Sjf or Discipline.Srpt or Discipline.LcfsRepeatIdentical);
        bool agesAreExact = service.Cdf(0) == 0 && (service.Atoms.Count == 0 || model.Arrivals.Gaps is not { Atoms.Count: > 0 });
        redraw = !blind || !agesAreExact || service.IsDeterministic ? null
            : service.IsExponential ? attained => Math.Max(0, attained) + source.Sizes.Next()
            : attained => attained <= 0 ? source.Sizes.Next() : Math.Max(attained, sampler.At(Math.Max(1e-300, uniforms.Next() * service.Survival(attained))));
    }

    public int BaseLevel { get; }

    public int TopLevel { get; }

    /// <summary>Whether only the first passage to the top matters, and not what follows it.</summary>
    public bool StopsAtTop { get; }

    /// <summary>By level: the weight of the excursions that got there.</summary>
    public double[] Reached { get; }

    /// <summary>By level: how many paths got there first, whatever their weight.</summary>
    public long[] Hits { get; }

    /// <summary>By level: the weight of the arrivals within excursions that found so many present; the top takes all beyond it.</summary>
    public double[] Seen { get; }

    public long Steps { get; private set; }

    /// <summary>Runs the excursion that this path has just begun. <paramref name="windows"/> is the weight to aim for at each level.</summary>
    public void Run(SamplePath start, double[] windows)
    {
        int copiesLeft = MostCopiesPerExcursion;
        Reached[BaseLevel]++;
        Hits[BaseLevel]++;
        pending.Push((new Particle(start.Fork(source), 1, BaseLevel, 0), 1));
        while (pending.TryPop(out var next))
        {
            var particle = next.Particle;
            if (next.Copies > 1)
            {
                pending.Push((particle, next.Copies - 1));
                particle = Copy(particle);
            }

            Follow(particle, windows, ref copiesLeft);
        }
    }

    private Particle Copy(Particle particle)
    {
        var path = particle.Path.Fork();

        // Redrawing costs a draw for each job present, so a long queue does it only after a fair amount of other work.
        bool due = redraw is not null && (path.Station.Count <= 32 || particle.StepsSinceRedraw * 4 >= path.Station.Count);
        if (due)
        {
            path.Station.Scheduler.Redraw(path.Station.Now, redraw!);
        }

        return particle with { Path = path, StepsSinceRedraw = due ? 0 : particle.StepsSinceRedraw };
    }

    private void Follow(Particle particle, double[] windows, ref int copiesLeft)
    {
        var (path, weight, highest, sinceRedraw) = particle;
        var station = path.Station;
        while (!(StopsAtTop && highest == TopLevel))
        {
            path.AwaitArrival();
            if (station.Count < BaseLevel)
            {
                return;
            }

            Seen[Math.Min(station.Count, TopLevel)] += weight;
            path.Arrive();
            Steps++;
            sinceRedraw++;
            int level = Math.Min(station.Count, TopLevel);
            if (level > highest)
            {
                Reached[highest = level] += weight;
                Hits[level]++;
            }

            double surplus = weight / windows[level];
            if (surplus < 0.25)
            {
                if (uniforms.Next() > surplus)
                {
                    return;
                }

                weight = windows[level];
            }
            else if (surplus >= 2 && copiesLeft > 0 && !(StopsAtTop && level == TopLevel))
            {
                int copies = (int)Math.Min(Math.Round(surplus), 1024);
                copiesLeft -= copies;
                pending.Push((new Particle(path, weight / copies, highest, sinceRedraw), copies));
                return;
            }
        }
    }

    private readonly record struct Particle(SamplePath Path, double Weight, int Highest, long StepsSinceRedraw);
}

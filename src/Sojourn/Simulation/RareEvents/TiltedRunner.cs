using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Simulation.Runners;
using Sojourn.Simulation.Sampling;
using Sojourn.Simulation.Statistics;

namespace Sojourn.Simulation.RareEvents;

/// <summary>
/// Deep tails of the FCFS wait and sojourn by exponential tilting (Siegmund; Sadowsky for several servers). A cycle is a job
/// that does not wait and those after it that do. A plain path supplies the starts of cycles; each is then run again under
/// laws that make the queue grow, until the wait passes the threshold, and weighted back.
/// </summary>
internal sealed class TiltedRunner : Runner
{
    private const int MostServers = 256;

    private readonly Setting setting;
    private readonly IReadOnlyList<Figure> figures;
    private readonly TiltedLaw tiltedSizes;
    private readonly TiltedGap tiltedGap;
    private readonly JobSource source, cycleSource;
    private readonly Draws sizeSlices, uniforms;
    private readonly double cycleChance;

    // How long each server stays busy, ascending.
    private readonly double[] busyFor, forked;
    private ArrivalCursor cursor;
    private TallySet? tallies;

    private TiltedRunner(Setting setting, IReadOnlyList<Figure> figures, TiltedLaw tiltedSizes, TiltedArrivals arrivals, double cost, StreamKey key)
    {
        var (model, forks) = (setting.Model, key.InFamily(Families.Forks));
        (this.setting, this.figures, this.tiltedSizes, StepCost) = (setting, figures, tiltedSizes, cost);
        (source, cycleSource, tiltedGap) = (new JobSource(model, key), new JobSource(model, forks), arrivals.Open(key.InFamily(Families.Tilted)));
        (cursor, sizeSlices) = (source.Start(), tiltedSizes.OpenSlices(key.InFamily(Families.Tilted).Open(Use.Sizes)));
        uniforms = Draws.Uniforms(forks.Open(Use.Sampling));
        (busyFor, forked, cycleChance) = (new double[model.Servers], new double[model.Servers], 1 / Math.Sqrt(model.Servers));
    }

    public override double StepCost { get; }

    public override string Description => "exponential tilting";

    /// <summary>Null unless the queue is FCFS with a service tail light enough for the tilt to exist.</summary>
    public static Func<StreamKey, Runner>? Prepare(Setting setting, IReadOnlyList<Figure> figures)
    {
        var model = setting.Model;
        if (model is not { Discipline: Discipline.Fcfs, Service.DecayRate: > 0, Servers: <= MostServers } || !setting.Question.IsLossless
            || model.Arrivals is MarkovianArrivals { Phases: > TiltedArrivals.MostPhases })
        {
            return null;
        }

        // The rate at which the wait's tail decays: for single renewal arrivals, E e^(θ(S/k − T)) = 1.
        double PerJob(double rate) => model.Service.Transform(-rate / model.Servers);
        double Excess(double rate) => double.IsFinite(PerJob(rate)) ? TiltedArrivals.LogGrowth(model, rate, PerJob(rate)) : double.PositiveInfinity;
        double tilt = Roots.IncreasingFrom(Excess, (1 - model.Load) * model.Servers / model.Service.Mean, 1e-9);
        if (!(tilt > 0 && Math.Abs(Excess(tilt * (1 - 1e-8))) < 1e-3))
        {
            return null;
        }

        var (sizes, arrivals) = (new TiltedLaw(model.Service, tilt / model.Servers), new TiltedArrivals(model, tilt, PerJob(tilt)));
        double cost = 1 + Math.Min(1e4, figures.Sum(figure => tilt * setting.Threshold(figure)));
        return key => new TiltedRunner(setting, figures, sizes, arrivals, cost, key);
    }

    public override void Attach(TallySet tallies, bool warmingUp) => this.tallies = warmingUp ? null : tallies;

    public override double Fullness(int replica) => busyFor.Sum() / setting.Model.Service.Mean;

    public override void Advance(int steps, Budget budget)
    {
        int step = 0;
        for (; step < steps && (tallies is null || !budget.IsSpent); step++)
        {
            if (tallies is not null && busyFor[0] == 0 && uniforms.Next() < cycleChance)
            {
                foreach (var figure in figures)
                {
                    double threshold = setting.Threshold(figure);
                    ((Tally)tallies[figure.Quantity]!).AddAbove(threshold, RunCycle(threshold * Tally.TieMargin, figure.Quantity == Quantity.Sojourn) / cycleChance);
                }
            }

            Serve(busyFor, source.Sizes.Next(), source.NextGap(ref cursor));
        }

        tallies?[Quantity.Wait]?.AddTotals(0, step);
        tallies?[Quantity.Sojourn]?.AddTotals(0, step);
    }

    private static void Serve(double[] busyFor, double size, double gap)
    {
        double added = busyFor[0] + size, current = added;
        for (int i = 1; i < busyFor.Length; i++)
        {
            busyFor[i - 1] = double.MaxNative(0, double.MinNative(current, busyFor[i]) - gap);
            current = double.MaxNative(added, busyFor[i]);
        }

        busyFor[^1] = double.MaxNative(0, current - gap);
    }

    // The weighted number of the cycle's jobs above the threshold. For the sojourn, each counts with its chance of that.
    private double RunCycle(double threshold, bool withService)
    {
        busyFor.CopyTo(forked, 0);
        var (service, place) = (setting.Model.Service, cursor);
        double likelihood = 1, score = 0;
        bool tilting = true;
        do
        {
            score += likelihood * (forked[0] > threshold ? 1 : withService ? service.Survival(threshold - forked[0]) : 0);
            tilting &= forked[0] <= threshold;
            if (tilting)
            {
                Serve(forked, tiltedSizes.Draw(sizeSlices, uniforms, ref likelihood), tiltedGap(ref place, ref likelihood));
            }
            else
            {
                Serve(forked, cycleSource.Sizes.Next(), cycleSource.NextGap(ref place));
            }
        }
        while (forked[0] > 0 && likelihood > 1e-305);
        return score;
    }
}

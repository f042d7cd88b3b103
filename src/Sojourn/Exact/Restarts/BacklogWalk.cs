using Sojourn.Numerics;

namespace Sojourn.Exact.Restarts;

/// <summary>
/// With renewal arrivals, and sizes that are redrawn or all equal, the number that arrivals find is a random walk. It is stable if a
/// gap completes more jobs than a batch brings (Asmussen and Glynn, Theorem 4.2 and Proposition 2.11).
/// </summary>
internal sealed class BacklogWalk(QueueModel model, Law gaps, CancellationToken cancellationToken)
{
    private const double BracketTolerance = 1e-5;

    private readonly double arriving = model.Batch.Mean;
    private readonly double safePace = RestartFacts.PaceWithoutRestarts(model);

    private RenewalCount Count => field ??= new RenewalCount(gaps, model.Service, cancellationToken);

    private RenewalBracket Bracket => field ??= new RenewalBracket(gaps, model.Service);

    private bool CanCount => RenewalCount.Covers(gaps, model.Service);

    /// <summary>By the cheapest method that settles it.</summary>
    public bool? IsStable() =>
        Settled(RenewalBracket.Rough(gaps, model.Service))
        ?? (model.Service.IsDeterministic ? null : Settled(Bracket.At(1)))
        ?? (CanCount ? Threshold.IsBelowOne(Growth(1)) : null);

    /// <summary>Exactly if that can be done, and is asked for; otherwise a bracket.</summary>
    public Answer CriticalLoad(double tolerance)
    {
        if (CanCount && model.Service.IsDiscrete && Exactly(() => Threshold.Crossing(Growth, 0.6 / model.Load, 1e-12)) is { } enumerated)
        {
            return enumerated;
        }

        double low = Math.Max(Crossing(done => done.Low) * (1 - 2 * BracketTolerance), safePace), high = Crossing(done => done.High) * (1 + 1e-9);
        bool narrow = high < 2 * low;
        if (CanCount && !model.Service.IsDiscrete && tolerance < BracketTolerance && Exactly(() => narrow ? Between(low * (1 - 1e-6), high) : Threshold.Crossing(Growth, 0.6 / model.Load, 1e-9)) is { } inverted)
        {
            return inverted;
        }

        return new Answer(model.Load * (narrow ? (low + high) / 2 : low), model.Load * low, model.Load * high, Method.Bound, "renewal functions of the service time rounded up and down");
    }

    private Answer? Exactly(Func<Estimate> pace)
    {
        try
        {
            return Answer.Exact(model.Load * pace(), "renewal function of the service time");
        }
        catch (AccuracyException)
        {
            return null;
        }
    }

    private Estimate Between(double low, double high) => Threshold.Confirm(Growth, Roots.Increasing(pace => Math.Log(Growth(pace).Value), low, high, 1e-9), 1e-9);

    private double Crossing(Func<(double Low, double High), double> end) => Threshold.Crossing(pace => arriving / end(Bracket.At(pace)), 0.6 / model.Load, BracketTolerance);

    private bool? Settled((double Low, double High) done) => done.Low > arriving * (1 + 1e-10) ? true : done.High < arriving * (1 - 1e-10) ? false : null;

    // On a lattice the drift can be zero over a whole range of loads. The walk is unstable there, unless it never moves at all.
    private Estimate Growth(double pace) => pace <= safePace ? new Estimate(0.5, 0)
        : Count.At(pace) is { Value: > 0 } done ? Estimate.Relative(arriving / done.Value * (1 + 1e-13), done.RelativeError)
        : Estimate.Infinite;
}

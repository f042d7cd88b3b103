using System.Numerics;
using Sojourn.Laws;
using Sojourn.Models;
using Sojourn.Numerics;

namespace Sojourn.Exact.Restarts;

/// <summary>
/// The part of the law of a <see cref="RestartTime"/> that makes its tail jump or bend, and that inversion cannot take. In powers of
/// λ/(s + λ), the transform starts with the histories without an interruption, which hold all the atoms, and then those with one,
/// which hold the kinks that atoms of the service law cause.
/// </summary>
internal sealed class RoughPart
{
    private const int MostKinks = 2000;
    private const double SlightKink = 1e-9;

    private readonly Law service;
    private readonly double rate;
    private readonly PointMasses jumps;

    // Each starts a density of mass × λe^(−λ(t − time)).
    private readonly PointMasses kinks;

    // Where a single undisturbed service time is the only continuous term, the jumps of its density show as kinks too.
    private readonly (double Weight, double Shift) single;
    private readonly PointMasses undisturbed;

    public RoughPart(RestartTime time)
    {
        (service, rate) = (time.Service, time.Rate);
        undisturbed = Tilted(stretch: 1, decay: rate);
        var (batch, busy) = (time.Batch, time.Quantity == Quantity.Busy);
        double degree = batch.Sizes?.Maximum ?? double.PositiveInfinity, quiet = time.Size is { } size ? Math.Exp(-rate * size) : service.Transform(rate);

        // The time is that of some whole jobs, and then, unless it is a busy period, the job's own.
        double Ahead(long jobs) => busy ? batch.Probability(jobs) : batch.Survival(jobs) / batch.Mean;
        bool ownIsRandom = time is { Quantity: Quantity.Sojourn, Size: null };
        double ownTime = time.Quantity == Quantity.Sojourn ? time.Size ?? 0 : 0;
        var own = busy ? PointMasses.Unit : ownIsRandom ? undisturbed : PointMasses.At(ownTime, quiet);
        var ahead = undisturbed.Polynomial(Ahead, busy ? degree : degree - 1);
        jumps = ahead * own;
        single = service.IsDiscrete ? default : ownIsRandom ? (Ahead(0), 0) : (Ahead(1) * (busy ? 1 : quiet), ownTime);
        try
        {
            var interrupter = undisturbed.Polynomial(batch.Probability, degree).Without(SlightKink);
            var jobOnce = interrupter * (undisturbed - (time.Tree.Redraws ? undisturbed * undisturbed : Tilted(stretch: 2, decay: 2 * rate)));
            var ownOnce = busy ? PointMasses.None : ownIsRandom ? jobOnce : interrupter * Retried(time, own);
            var othersAhead = undisturbed.Polynomial(j => (j + 1) * Ahead(j + 1), degree - 1).Without(SlightKink);
            kinks = (ahead.Without(SlightKink) * ownOnce + othersAhead * jobOnce * own).Without(SlightKink);
        }
        catch (AccuracyException)
        {
            kinks = PointMasses.None;
        }

        // Kinks that are many are slight, and the inversion's error estimate shows what they cost.
        kinks = kinks.Points.Length <= MostKinks ? kinks : PointMasses.None;
    }

    public IReadOnlyList<(double Time, double Mass)> Atoms => jumps.Points;

    /// <summary>The number of terms in one evaluation of the transform.</summary>
    public int Terms => jumps.Points.Length + kinks.Points.Length;

    /// <summary>The mass of this part above t; all of it for a negative t.</summary>
    public double Tail(double t)
    {
        double tail = jumps.Points.Where(atom => atom.Time > t * (1 + PointMasses.Tie)).Sum(atom => atom.Mass)
            + kinks.Points.Sum(kink => kink.Mass * Math.Exp(-rate * Math.Max(0, t - kink.Time)));
        double from = Math.Max(0, t - single.Shift);
        return single.Weight == 0 ? tail : tail + single.Weight * Quadrature.Integrate(
            x => Math.Exp(service.LogDensity(x) - rate * x), service.Splits(from, hints: [from + 1 / rate, from + 40 / rate]), 1e-13).Value
            + (from == 0 ? single.Weight * (service.Cdf(Quadrature.Tiny) - service.Cdf(0)) : 0);
    }

    public Complex Transform(Complex s) => jumps.Transform(s) + rate / (s + rate) * kinks.Transform(s)
        + (single.Weight == 0 ? 0 : single.Weight * Complex.Exp(-s * single.Shift) * (service.Transform(s + rate) - undisturbed.Transform(s)));

    // A try that is interrupted and then the try that succeeds, for a job of a given size or for the wait of any job.
    private PointMasses Retried(RestartTime time, PointMasses own)
    {
        var failure = PointMasses.Unit - (time.Size is { } size ? PointMasses.At(size, Math.Exp(-rate * size)) : undisturbed);
        return time switch
        {
            { Tree.Redraws: true, Quantity: Quantity.Wait } => service.Transform(rate) * failure,
            { Tree.Redraws: true } => failure * undisturbed,
            { Size: null } => own - Tilted(stretch: 1, decay: 2 * rate),
            _ => failure * own,
        };
    }

    private PointMasses Tilted(double stretch, double decay) => new(service.Atoms.Values.Zip(service.Atoms.Masses, (value, mass) => (stretch * value, mass * Math.Exp(-decay * value))));
}

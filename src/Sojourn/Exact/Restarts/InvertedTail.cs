using System.Numerics;
using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Restarts;

/// <summary>The tail and the percentiles of a <see cref="RestartTime"/>: its rough part directly, and the rest from the transform.</summary>
internal sealed class InvertedTail
{
    public const double Accuracy = 1e-6;

    private const string How = "inversion of the transform of the branching process";
    private const double Tolerance = 1e-8, Damping = 20, CheckDamping = 16;
    private const int MostTerms = 16_384, MostWork = 8_000_000;

    // An evaluation of a law's transform that needs quadrature costs about as much as this many atoms.
    private const int ContinuousCost = 1500;

    private readonly RestartTime time;
    private readonly RoughPart rough;
    private readonly RestartTransform transform;
    private readonly BandedInversion plain;
    private readonly Lazy<(BandedInversion Inversion, BandedInversion Check)?> tilted;
    private readonly double roughMass;
    private readonly int mostTerms;

    /// <param name="time">What to find the tail of.</param>
    /// <param name="decayRate">Its decay rate, or 0. Asked only when a tail is too deep for plain inversion.</param>
    /// <param name="cancellationToken">Stops an inversion.</param>
    public InvertedTail(RestartTime time, Func<double> decayRate, CancellationToken cancellationToken)
    {
        (this.time, rough, transform) = (time, new RoughPart(time), new RestartTransform(time, cancellationToken));
        roughMass = rough.Tail(-1);
        mostTerms = Math.Clamp(MostWork / (1 + rough.Terms + time.Service.Atoms.Count + (time.Service.IsDiscrete ? 0 : ContinuousCost)), 256, MostTerms);
        plain = new BandedInversion(s => Remainder(s, radius: 1), Damping, mostTerms);
        tilted = new(() => Tilt(0.99 * Math.Min(time.Rate, decayRate())));
    }

    // Sums of nearly equal service times are nearly atoms, and a short series would smooth them over unnoticed.
    private double Detail => field > 0 ? field : field = time.Service.IsDiscrete ? time.Service.Maximum : NarrowestPart(time.Service);

    public Answer? Solve(Figure figure)
    {
        var law = new ExactLaw(How) { Tail = At, MassAtInfinity = time.MassAtInfinity, Scale = time.Least + time.Service.Quantile(0.5 + time.Service.Cdf(0) / 2), Accuracy = Accuracy };
        var answer = law.Solve(figure);
        if (figure.Statistic == Statistic.Percentile && answer is not null)
        {
            foreach (var (atom, mass) in rough.Atoms.Where(atom => atom.Time >= answer.Low && atom.Time <= answer.High))
            {
                if (At(atom) is var beyond && beyond.Value + beyond.Error <= figure.UpperLevel && beyond.Value - beyond.Error + mass > figure.UpperLevel)
                {
                    return Answer.Exact(atom, How);
                }
            }
        }

        return answer;
    }

    private static double NarrowestPart(Law law) => law is Laws.MixtureLaw mixture
        ? mixture.Parts.Min(part => part.Law.IsDiscrete ? double.PositiveInfinity : NarrowestPart(part.Law))
        : Math.Min(law.Quantile(0.99) - law.Quantile(0.01), Math.Sqrt(law.Variance));

    public Estimate At(double t)
    {
        if (t < time.Least * (1 - PointMasses.Tie))
        {
            return new Estimate(1, 0);
        }

        double direct = rough.Tail(t);
        if (t <= 1e-200)
        {
            return new Estimate(1 - roughMass + direct, 4e-15);
        }

        // Beyond a few mean gaps, interruptions have blurred every detail.
        double detail = time.Rate * t < 30 ? Detail : Math.Max(Detail, t / 64);
        double overlooked = 2 * t / detail > mostTerms ? Math.Exp(-time.Rate * t) : Math.Min(1e4 * PointMasses.Negligible, Math.Exp(-time.Rate * t));
        var rest = plain.At(t, Tolerance, Math.Abs(direct), detail);
        rest += new Estimate(0, 2 * Math.Exp(-Damping) * (Math.Abs(rest.Value) + Math.Abs(direct)));
        if (rest.Error > 0.1 * Accuracy * (rest.Value + direct) && rest.Value + direct < 1e-3 && tilted.Value is var (inversion, check))
        {
            // A tilted tail need not decrease, so a second line measures the aliasing, which falls as e^(−damping).
            Estimate deep = inversion.At(t, Tolerance, Math.Abs(direct), detail), aliasing = check.At(t, Tolerance, Math.Abs(direct), detail) - deep;
            deep += new Estimate(0, 2 * Math.Exp(CheckDamping - Damping) * (Math.Abs(aliasing.Value) + aliasing.Error));
            rest = deep.Error < rest.Error ? deep : rest;
        }

        return rest + new Estimate(direct, 1e-12 * Math.Abs(direct) + overlooked);
    }

    private (BandedInversion, BandedInversion)? Tilt(double tilt)
    {
        if (tilt <= 0)
        {
            return null;
        }

        double radius = transform.JobMoment(tilt) * (1 + 1e-6);
        BandedInversion Line(double damping) => new(s => Remainder(s, radius), damping, mostTerms, tilt);
        return (Line(Damping), Line(CheckDamping));
    }

    // The transform of the tail of what the rough part leaves.
    private (Complex Value, double Error) Remainder(Complex s, double radius)
    {
        var (complement, error) = transform.Complement(s, radius);
        var roughTransform = rough.Transform(s);
        return ((complement - roughMass + roughTransform) / s, (error + 2e-15 * (roughMass + roughTransform.Magnitude)) / s.Magnitude);
    }
}

using System.Numerics;
using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Exact.SingleServer;

/// <summary>A time, given by its transform and by what inversion needs to know about it.</summary>
/// <param name="Complement">1 − E e^(−sX).</param>
/// <param name="Positive">P(X > 0).</param>
/// <param name="Decay">A rate at which its tail is known to decay.</param>
internal sealed record InvertedTime(Func<Complex, Complex> Complement, double Positive, double Decay)
{
    /// <summary>The relative rounding error of <see cref="Complement"/>, given |s|.</summary>
    public Func<double, double> Precision { get; init; } = _ => 4 * Elementary.MachineEpsilon;

    /// <summary>The size of the terms that cancel in <see cref="Complement"/> as s falls to 0.</summary>
    public double Cancelling { get; init; }

    /// <summary>A bound on the relative error that the making of the transform leaves in the tail.</summary>
    public double Bias { get; init; }

    /// <summary>Lists the atoms; null if there is none but 0.</summary>
    public Func<AtomSums, Atoms>? Atoms { get; init; }

    /// <summary>Where the density drops most, and by how much.</summary>
    public (double At, double Drop) Edge { get; init; }

    public IReadOnlyList<Ripple> Ripples { get; init; } = [];

    /// <summary>The cost of one value of <see cref="Complement"/>, in complex exponentials.</summary>
    public double Cost { get; init; } = 1;

    /// <summary>The same for one value of a law's own transform.</summary>
    public static double CostOf(Law law) => law switch
    {
        MixtureLaw mixture => mixture.Parts.Sum(part => CostOf(part.Law)),
        PhaseTypeLaw phases => 4 + Math.Pow(phases.Phases, 2) / 2,
        CappedLaw capped => capped.Cost,
        LogNormalLaw or WeibullLaw or LomaxLaw or ParetoLaw => 50,
        _ => 2 + law.Atoms.Count,
    };

    public TimeTail ToTail(CancellationToken cancellationToken)
    {
        // The work of about half a second.
        const double budget = 1e7;
        if (budget / Cost < 100)
        {
            throw new AccuracyException("the service law has too many atoms or phases for numerical inversion");
        }

        var inversion = new Inversion(TailTransform)
        {
            Decay = Decay,
            Jumps = Atoms is null ? null : limit => Atoms(new AtomSums(limit)) is var atoms ? [.. atoms.Values.Zip(atoms.Masses)] : [],
            Corner = Edge,
            Ripples = t => Ripples.Select(ripple => (ripple.Period, ripple.Size(t, Decay))),
            MaxTerms = Math.Min(1 << 18, budget / Cost),
            CancellationToken = cancellationToken,
        };
        Estimate Tail(double t, Func<double, double> allowed) => inversion.At(t, allowed) is var tail ? tail + new Estimate(0, Bias * Math.Abs(tail.Value)) : tail;
        return new TimeTail(Positive, Tail) { Roughly = inversion.Roughly, AtomNear = inversion.JumpNear };
    }

    /// <summary>The transform of P(X > t), and its rounding error.</summary>
    public (Complex Value, double Noise) TailTransform(Complex s)
    {
        var value = Complement(s) / s;
        return (value, Precision(s.Magnitude) * (value.Magnitude + Cancelling / s.Magnitude));
    }
}

using System.Numerics;

namespace Sojourn.Numerics;

/// <summary>
/// A non-negative function, recovered from its Laplace transform at as many times as are asked, with an error estimate that
/// also holds at kinks and jumps. A function with an exponential tail keeps its relative accuracy however deep it is asked.
/// </summary>
/// <param name="transform">∫ e^(−st) f(t) dt and its absolute rounding error, for Re s &gt; −<see cref="Decay"/>.</param>
internal sealed class Inversion(Func<Complex, (Complex Value, double Noise)> transform)
{
    // Aliases shrink by e^(−damping), and rounding errors grow by its square root.
    private const double UsualDamping = 18, GentleDamping = 11;

    // Jumps beyond this many half-periods are damped and far enough away to do no harm.
    private const double JumpReach = 1.7;
    private const double MaxJumpTerms = 3e7;

    private readonly Dictionary<Complex, (Complex Value, double Noise)> known = [];
    private readonly Dictionary<(double HalfPeriod, double Damping), FourierLine> plainLines = [];
    private readonly Dictionary<(double HalfPeriod, double Damping), (FourierLine Line, (double At, double Drop)[] Jumps)> jumpFreeLines = [];
    private readonly Dictionary<double, double> tilts = [];

    /// <summary>A finite rate at which the function is known to decay.</summary>
    public double Decay { get; init; }

    /// <summary>Lists the downward jumps up to a time. They are taken out of the transform and added back exactly.</summary>
    public Func<double, (double At, double Drop)[]>? Jumps { get; init; }

    /// <summary>A known corner, where the slope rises by so much. It is taken out with the jumps, and need not be exact.</summary>
    public (double At, double Rise) Corner { get; init; }

    /// <summary>
    /// The periodic patterns that the function may have near a time, each with a bound on its relative size. A series that
    /// stops short of their frequency would seem to have converged.
    /// </summary>
    public Func<double, IEnumerable<(double Period, double Size)>>? Ripples { get; init; }

    public double MaxTerms { get; init; } = 1 << 17;

    public CancellationToken CancellationToken { get; init; }

    /// <summary>The function to about three digits where it is smooth, at a fraction of the cost.</summary>
    public Estimate Roughly(double t) => Vanishes(t) ? default : Roughly(t, 0);

    /// <summary>The function at t &gt; 0, refined until its error is at most what <paramref name="allowed"/> gives for its value, if that can be.</summary>
    public Estimate At(double t, Func<double, double> allowed)
    {
        if (Vanishes(t))
        {
            return new Estimate(0, 1e-305);
        }

        var usual = At(t, UsualDamping, allowed);
        bool roundingRules = usual.Error > allowed(usual.Value) && usual.Error < 30 * JumpFreeLine(HalfPeriod(t), UsualDamping).Line.Rounding;
        return roundingRules && At(t, GentleDamping, allowed) is var gentle && gentle.Error < usual.Error ? gentle : usual;
    }

    /// <summary>The jump, if any, within a relative distance of t.</summary>
    public double? JumpNear(double t, double distance) =>
        JumpFreeLine(HalfPeriod(t), UsualDamping).Jumps.Where(jump => Math.Abs(jump.At - t) <= distance * t).Select(jump => (double?)jump.At).FirstOrDefault();

    // Nearby times share a line.
    private static double HalfPeriod(double t) => Math.Pow(2, Math.Round(2 * Math.Log2(t)) / 2);

    private Estimate At(double t, double damping, Func<double, double> allowed)
    {
        double halfPeriod = HalfPeriod(t);
        var (line, jumps) = JumpFreeLine(halfPeriod, damping);

        // Times that are equal as written, such as 0.1 + 0.2 and 0.3, are equal.
        double stepped = jumps.Sum(jump => jump.At > t * (1 + 1e-11) ? jump.Drop : 0) + CornerRise(halfPeriod) * Math.Max(0, Corner.At - t);
        var alias = Roughly(t + 2 * halfPeriod, -2 * line.Abscissa * halfPeriod);
        double maxTerms = Math.Min(MaxTerms, MaxJumpTerms / jumps.Length), minTerms = 0, unresolved = 0, rippled = 0;
        double rough = Math.Max(0, line.Sum(t, 0, 0, 0, _ => true).Value + stepped);
        foreach (var (period, size) in Ripples?.Invoke(t) ?? [])
        {
            // The pattern sits at the multiples of term 2T/period. From here on, each longer filter lets another of them through.
            double needed = 10 * halfPeriod / period;
            bool resolved = size * rough > Math.Min(allowed(rough * (1 - size)), Math.Min(allowed(rough), allowed(rough * (1 + size)))) / 4 && 1.5 * needed < maxTerms;
            (minTerms, unresolved, rippled) = (resolved ? Math.Max(minTerms, needed) : minTerms, resolved ? unresolved : unresolved + size, rippled + size);
        }

        // The first alias is subtracted. What is left of it is the error of a rough sum, and the later aliases.
        double aliasError = alias.Error + Math.Abs(alias.Value) * Math.Min(1, 0.002 + rippled + (Jumps is null ? 0 : 0.02) + 100 * Math.Abs(alias.Value) / Math.Max(rough, 1e-305));
        var rest = new Estimate(stepped - alias.Value, aliasError + unresolved * rough + 1e-13 * stepped);
        return rest + line.Sum(t, 0, minTerms, maxTerms, sum => sum.Error <= Math.Max(allowed(sum.Value + rest.Value) - rest.Error, rest.Error / 4));
    }

    private Estimate Roughly(double t, double logFactor) => PlainLine(HalfPeriod(t), UsualDamping).Sum(t, logFactor, 0, 0, _ => true);

    // Chernoff's bound, for a function that does not increase.
    private bool Vanishes(double t) => Decay * t > 1500 && LogBound(-Decay / 2, t) + Math.Log(Decay) < -705;

    private double LogBound(double abscissa, double t) => abscissa * t + Math.Log(Transform(abscissa).Value.Real);

    private (Complex Value, double Noise) Transform(Complex s)
    {
        CancellationToken.ThrowIfCancellationRequested();
        return known.TryGetValue(s, out var value) ? value : known[s] = transform(s);
    }

    private FourierLine PlainLine(double halfPeriod, double damping)
    {
        if (!plainLines.TryGetValue((halfPeriod, damping), out var line))
        {
            // Transforms of tails cancel badly near s = 0.
            double abscissa = damping / (2 * halfPeriod) - Tilt(halfPeriod);
            plainLines[(halfPeriod, damping)] = line = new FourierLine(Transform, halfPeriod, Math.Abs(abscissa * halfPeriod) < 1 ? 1 / halfPeriod : abscissa);
        }

        return line;
    }

    private (FourierLine Line, (double At, double Drop)[] Jumps) JumpFreeLine(double halfPeriod, double damping)
    {
        var plain = PlainLine(halfPeriod, damping);
        if (Jumps is null)
        {
            return (plain, []);
        }

        if (!jumpFreeLines.TryGetValue((halfPeriod, damping), out var entry))
        {
            var jumps = Jumps(JumpReach * halfPeriod);
            jumpFreeLines[(halfPeriod, damping)] = entry = (new FourierLine(s => WithoutJumps(s, jumps, CornerRise(halfPeriod)), halfPeriod, plain.Abscissa), jumps);
        }

        return entry;
    }

    private double CornerRise(double halfPeriod) => Jumps is not null && Corner.At > halfPeriod / 4 && Corner.At < JumpReach * halfPeriod ? Corner.Rise : 0;

    private (Complex Value, double Noise) WithoutJumps(Complex s, (double At, double Drop)[] jumps, double rise)
    {
        var (value, noise) = Transform(s);
        var steps = rise == 0 ? 0 : -rise * (Corner.At + Elementary.ExpM1(-s * Corner.At) / s);
        foreach (var (at, drop) in jumps)
        {
            steps += s.Real * at < -600 ? Complex.Exp(Math.Log(drop) - s * at) : drop * Elementary.ExpM1(-s * at);
        }

        return (value + steps / s, noise + 4 * Elementary.MachineEpsilon * (steps / s).Magnitude);
    }

    // The tilt that makes Chernoff's bound least puts the bulk of e^(tilt·u) f(u) near t. Mostly that is the decay rate itself.
    private double Tilt(double t)
    {
        if (Decay * t < 3)
        {
            return 0;
        }

        if (!tilts.TryGetValue(t, out double tilt))
        {
            double Slope(double b) => LogBound(-b, t) - LogBound(1 / t - b, t) is var slope && !double.IsNaN(slope) ? slope : 1;
            double most = Decay - 1 / t, least = 2 / t;
            tilts[t] = tilt = Slope(most) < 0 ? Decay : Slope(least) >= 0 ? 0 : Roots.Increasing(Slope, least, most, 1 / (Decay * t));
        }

        return tilt;
    }
}

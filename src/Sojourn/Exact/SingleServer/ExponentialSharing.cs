using System.Numerics;
using Sojourn.Numerics;

namespace Sojourn.Exact.SingleServer;

/// <summary>M/M/1 under processor sharing. Inside, the mean service time is the unit of time.</summary>
internal static class ExponentialSharing
{
    /// <summary>
    /// A share of the sojourn time's tail, by Pollaczek's integral, whose terms are all positive. With the load for the share
    /// it is the tail of the wait in random order.
    /// </summary>
    public static TimeTail Tail(Backlog backlog, double share)
    {
        double root = Math.Sqrt(backlog.Load), gap = backlog.Spare / (1 + root);
        double Integrand(double angle, double t)
        {
            var (sin, cos) = Math.SinCos(angle);
            double versine = 2 * Math.Pow(Math.Sin(angle / 2), 2), rate = gap * gap + 2 * root * versine, cot = cos / sin;
            double log = (2 * Math.Atan2(sin, gap - versine) - angle) * cot - Elementary.LogAddExp(Math.PI * cot, 0);
            return 2 * backlog.Spare * sin / (rate * rate) * Math.Exp(log - rate * t);
        }

        // The peak moves towards 0 as t or the load grows.
        double[] points = [1e-9 * gap, .. Enumerable.Range(0, 40).Select(i => 3 * Math.Pow(0.6, i)).Reverse().Where(angle => angle > 1e-9 * gap), Math.PI];
        Estimate At(double t) => Quadrature.Integrate(angle => Integrand(angle, t), points, 1e-11) is var tail
            ? tail + new Estimate(0, tail.Value * backlog.Rounding * (1 + gap * gap * t))
            : tail;
        return new TimeTail(share, (t, _) => share * At(t / backlog.Service.Mean));
    }

    /// <summary>The wait of a job of one size, or of any.</summary>
    public static InvertedTime Wait(Backlog backlog, double? size)
    {
        var (mean, load) = (backlog.Service.Mean, backlog.Load);
        InvertedTime time;
        if (size is { } given)
        {
            double x = given / mean;
            time = new(s => 1 - Complex.Exp(LogTransform(load, x, s * mean)), load - backlog.Spare * Elementary.ExpM1(-load * x), Decay(backlog, given));

            // A job that finds n others waits n times its size if nobody comes or goes.
            double ratio = load * Math.Exp(-(1 + load) * x), alone = 1 - time.Positive;
            time = time with
            {
                Atoms = sums => sums.Compound(new([given], [1]), n => alone * Math.Pow(ratio, n), n => Math.Pow(ratio, n + 1)),
                Ripples = [new Ripple(given, Math.Max(0, ((1 + load) * x - Math.Log(load)) / given - time.Decay), RippleShape.Kinks)],
                Cost = 8,
            };
        }
        else
        {
            // Under a tilt the transform of a long job grows, but never as fast as e^((1 − √ρ)x).
            double[] points = [.. Enumerable.Range(-8, 16).Select(i => Math.Pow(2, i)).Where(x => x < 45 / Math.Sqrt(load)).Prepend(0), 45 / Math.Sqrt(load)];
            Complex Weighted(double x, Complex s) => Math.Exp(-x) - Complex.Exp(LogTransform(load, x, s * mean) - x);
            time = new(s => Quadrature.IntegrateComplex(x => Weighted(x, s), points, 1e-13).Value, 2 * load / (1 + load), backlog.Rates.Busy) { Cost = 2000 };
        }

        return time with { Cancelling = 1, Precision = _ => 8 * Elementary.MachineEpsilon / backlog.Spare };
    }

    /// <summary>The decay rate for one size: the first pole of the transform.</summary>
    public static double Decay(Backlog backlog, double size)
    {
        double load = backlog.Load, root = Math.Sqrt(load), gap = backlog.Spare / (1 + root), x = size / backlog.Service.Mean;

        // For a long job the pole lies inside the spectrum of the queue, and for a short one beyond it.
        if (root * x > gap / (1 + root))
        {
            double Phase(double angle) => (2 * Math.Atan2(root * Math.Sin(angle), 1 - root * Math.Cos(angle)) + root * x * Math.Sin(angle)) / (Math.PI - angle) - 1;
            return (gap * gap + 4 * root * Math.Pow(Math.Sin(Roots.Increasing(Phase, 0, Math.PI - 1e-6) / 2), 2)) / backlog.Service.Mean;
        }

        double Balance(double q) => 2 * Elementary.Log1P(gap * (1 - root * q) / (root * (1 + q))) / (1 - root * q) - x * (1 + root * q) / q;
        double pole = Roots.Increasing(Balance, 1e-300, (1 - 1e-6) / root);
        return (1 + load + load * pole + 1 / pole) / backlog.Service.Mean;
    }

    // Coffman, Muntz and Trotter (1970).
    private static Complex LogTransform(double load, double x, Complex s)
    {
        double root = Math.Sqrt(load);
        var spread = Complex.Sqrt((s + Math.Pow((1 - load) / (1 + root), 2)) * (s + (1 + root) * (1 + root)));
        var r = (1 + load + s).Real > 0 ? 2 / (1 + load + s + spread) : (1 + load + s - spread) / (2 * load);

        // The denominator (1 − ρr)² − ρ(1 − r)²·e^(−x·spread), less its value at x = 0, which is the numerator.
        return -load * (1 - r) * x - Elementary.Log1P(-load * (1 - r) * (1 - r) * Elementary.ExpM1(-x * spread) / ((1 - load) * r * spread));
    }
}

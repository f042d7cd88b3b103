using Sojourn.Laws;

namespace Sojourn.Orders;

/// <summary>The times at which a numerical check looks at laws.</summary>
internal static class ScanGrid
{
    // Divided by any scale that a law may have, these stay within the range of a double.
    private const double First = 1e-250, Last = 1e250;

    private const int FewestSteps = 24, MostSteps = 400;

    /// <summary>Ascending: every part's own points, both sides of every atom and kink, and on into both tails.</summary>
    public static double[] For(IReadOnlyList<Law> parts)
    {
        List<double> points = [.. parts.Where(part => !part.IsDiscrete).SelectMany(Within)];
        if (points.Count > 0)
        {
            points.AddRange([.. Outward(points.Min(), -1), .. Outward(points.Max(), 1)]);
        }

        foreach (double kink in parts.SelectMany(part => part.Kinks))
        {
            points.AddRange(Enumerable.Range(1, 12).SelectMany(digits => new[] { kink * (1 - Math.Pow(10, -digits)), kink * (1 + Math.Pow(10, -digits)) }));
        }

        foreach (double knot in parts.SelectMany(part => part.Kinks.Concat(part.Atoms.Values)))
        {
            points.Add(knot);
            points.Add(Math.Max(0, Math.BitDecrement(knot)));
        }

        points.RemoveAll(t => t is > 0 and < First && !parts.Any(part => part.Atoms.MassAt(t) > 0));
        points.Sort();
        return [.. points.Where((t, i) => i == 0 || t > points[i - 1])];
    }

    /// <summary>Geometric steps between the quantiles of one continuous part, from 1e-100 below to 1e-300 above.</summary>
    public static IEnumerable<double> Within(Law part)
    {
        // A chain of n phases can hide a peak of relative width 1/√n between two quantiles.
        double step = part is PhaseTypeLaw chain ? 0.2 / Math.Sqrt(chain.Phases) : 0.2;
        double[] marks = [.. part.Landmarks.Select(t => Math.Clamp(t, First, Last)).Distinct()];
        for (int i = 1; i < marks.Length; i++)
        {
            double span = Math.Log(marks[i]) - Math.Log(marks[i - 1]);
            int steps = (int)Math.Clamp(span / step, FewestSteps, i == 1 ? FewestSteps : MostSteps);
            for (int j = 0; j < steps; j++)
            {
                yield return marks[i - 1] * Math.Exp(span * j / steps / 2) * Math.Exp(span * j / steps / 2);
            }
        }

        yield return marks[^1];
    }

    // Out here only the laws' smooth asymptotic forms are left, so the steps may grow.
    private static IEnumerable<double> Outward(double from, int direction)
    {
        for (double t = from, step = 1e-6; t is >= First and <= Last; t *= Math.Exp(direction * step), step *= step < 0.1 ? 1.5 : 1.04)
        {
            yield return t;
        }
    }
}

using System.Numerics;
using Sojourn.Numerics;

namespace Sojourn.Exact.Restarts;

/// <summary>Masses of either sign at finitely many times. The product of two is their convolution.</summary>
internal sealed class PointMasses
{
    /// <summary>Times this close, in proportion, are equal as written: 0.1 + 0.2 is 0.3.</summary>
    public const double Tie = 1e-13;

    /// <summary>Smaller masses are dropped.</summary>
    public const double Negligible = 1e-30;

    private const int MostPoints = 20_000, MostWork = 400_000;

    public PointMasses(IEnumerable<(double Time, double Mass)> points)
    {
        List<(double Time, double Mass)> merged = [];
        foreach (var (time, mass) in points.OrderBy(point => point.Time))
        {
            if (merged.Count > 0 && time <= merged[^1].Time * (1 + Tie))
            {
                merged[^1] = (merged[^1].Time, merged[^1].Mass + mass);
            }
            else
            {
                merged.Add((time, mass));
            }
        }

        merged.RemoveAll(point => Math.Abs(point.Mass) < Negligible);
        Points = merged.Count <= MostPoints ? [.. merged] : throw TooMany();
    }

    public static PointMasses None { get; } = new([]);

    public static PointMasses Unit { get; } = At(0, 1);

    /// <summary>Ascending in time.</summary>
    public (double Time, double Mass)[] Points { get; }

    public static PointMasses At(double time, double mass) => new([(time, mass)]);

    public static PointMasses operator -(PointMasses a, PointMasses b) => a + -1 * b;

    public static PointMasses operator +(PointMasses a, PointMasses b) => new(a.Points.Concat(b.Points));

    public static PointMasses operator *(double factor, PointMasses a) => new(a.Points.Select(point => (point.Time, factor * point.Mass)));

    public static PointMasses operator *(PointMasses a, PointMasses b) => (long)a.Points.Length * b.Points.Length <= MostWork
        ? new(a.Points.SelectMany(x => b.Points.Select(y => (x.Time + y.Time, x.Mass * y.Mass))))
        : throw TooMany();

    /// <summary>Σ coefficient(j) × this^j, for j up to a degree that may be infinite.</summary>
    public PointMasses Polynomial(Func<long, double> coefficient, double degree)
    {
        List<(double, double)> terms = [];
        var power = Unit;
        for (long j = 0, work = 0; j <= degree && power.Points.Length > 0; j++)
        {
            double weight = coefficient(j);
            terms.AddRange(power.Points.Select(point => (point.Time, weight * point.Mass)));
            work += 10 + (long)power.Points.Length * Points.Length;
            bool done = j >= degree || (double.IsInfinity(degree) && j > 0 && weight * power.Points.Sum(point => point.Mass) < Negligible);
            power = done ? None : work <= MostWork ? power * this : throw TooMany();
        }

        return new PointMasses(terms);
    }

    public PointMasses Without(double slight) => new(Points.Where(point => Math.Abs(point.Mass) > slight));

    public Complex Transform(Complex s)
    {
        CompensatedSum real = default, imaginary = default;
        foreach (var (time, mass) in Points)
        {
            var term = mass * Complex.Exp(-s * time);
            real.Add(term.Real);
            imaginary.Add(term.Imaginary);
        }

        return new Complex(real.Value, imaginary.Value);
    }

    private static AccuracyException TooMany() => new("the distribution has too many atoms to invert");
}

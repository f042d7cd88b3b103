using System.Numerics;

namespace Sojourn.Numerics;

/// <summary>
/// Globally adaptive 21-point Gauss-Kronrod quadrature. The caller names the points where the integrand has a kink, a jump
/// or a narrow peak. A piece of the positive axis that spans more than a factor of four is integrated in ln x, so that power
/// laws are cheap; to reach 0 or ∞ that way, use <see cref="Tiny"/> and <see cref="Huge"/> as the end points.
/// </summary>
internal static class Quadrature
{
    public const double Tiny = 1e-300;
    public const double Huge = 1e300;
    private const int MaxSplits = 2000;

    private static readonly double[] Nodes =
    [
        0.99565716302580808074, 0.97390652851717172008, 0.93015749135570822600, 0.86506336668898451073, 0.78081772658641689706,
        0.67940956829902440623, 0.56275713466860468334, 0.43339539412924719080, 0.29439286270146019813, 0.14887433898163121088,
    ];

    private static readonly double[] KronrodWeights =
    [
        0.01169463886737187428, 0.03255816230796472748, 0.05475589657435199603, 0.07503967481091995277, 0.09312545458369760554,
        0.10938715880229764190, 0.12349197626206585108, 0.13470921731147332593, 0.14277593857706008080, 0.14773910490133849137,
        0.14944555400291690566,
    ];

    private static readonly double[] GaussWeights =
    [
        0.06667134430868813759, 0.14945134915058059315, 0.21908636251598204400, 0.26926671930999635509, 0.29552422471475287017,
    ];

    /// <summary>The integral of f from the first to the last of the ascending, finite points.</summary>
    public static Estimate Integrate(Func<double, double> f, ReadOnlySpan<double> points, double tolerance = 1e-12)
    {
        var (value, error) = Adapt(f, points, tolerance);
        return new Estimate(value, error);
    }

    /// <summary>The same for a complex integrand. The tolerance is relative to the integral of its modulus.</summary>
    public static (Complex Value, double Error) IntegrateComplex(Func<double, Complex> f, ReadOnlySpan<double> points, double tolerance = 1e-12) =>
        Adapt(f, points, tolerance);

    private static (T Value, double Error) Adapt<T>(Func<double, T> f, ReadOnlySpan<double> points, double tolerance)
        where T : struct, INumberBase<T>
    {
        var pieces = new PriorityQueue<Piece<T>, double>();
        double error = 0, mass = 0;
        void Add(double from, double to)
        {
            var piece = Evaluate(f, from, to);
            pieces.Enqueue(piece, -piece.Error);
            error += piece.Error;
            mass += piece.Mass;
        }

        for (int i = 1; i < points.Length; i++)
        {
            if (points[i] > points[i - 1])
            {
                Add(points[i - 1], points[i]);
            }
        }

        for (int split = 0; split < MaxSplits && error > tolerance * mass && double.IsFinite(mass); split++)
        {
            var worst = pieces.Dequeue();
            error -= worst.Error;
            mass -= worst.Mass;
            double middle = IsWide(worst.From, worst.To) ? Math.Sqrt(worst.From) * Math.Sqrt(worst.To) : worst.From + (worst.To - worst.From) / 2;
            Add(worst.From, middle);
            Add(middle, worst.To);
        }

        T total = T.Zero;
        error = 0;
        foreach (var (piece, _) in pieces.UnorderedItems)
        {
            total += piece.Value;
            error += piece.Error + 4 * Elementary.MachineEpsilon * piece.Mass;
        }

        return (total, error);
    }

    private static bool IsWide(double from, double to) => from > 0 && to > 4 * from;

    private static Piece<T> Evaluate<T>(Func<double, T> f, double from, double to)
        where T : struct, INumberBase<T>
    {
        bool wide = IsWide(from, to);
        double half = wide ? (Math.Log(to) - Math.Log(from)) / 2 : (to - from) / 2;
        double centre = wide ? Math.Sqrt(from) * Math.Sqrt(to) : from + half;
        T At(double node)
        {
            double x = wide ? centre * Math.Exp(half * node) : centre + half * node;
            return Times(f(x), wide ? x * half : half);
        }

        T kronrod = Times(At(0), KronrodWeights[10]), gauss = T.Zero;
        double mass = Size(kronrod);
        for (int i = 0; i < Nodes.Length; i++)
        {
            T left = At(-Nodes[i]), right = At(Nodes[i]);
            kronrod += Times(left + right, KronrodWeights[i]);
            gauss += i % 2 == 1 ? Times(left + right, GaussWeights[i / 2]) : T.Zero;
            mass += KronrodWeights[i] * (Size(left) + Size(right));
        }

        // The Kronrod sum is far better than the Gauss sum once the two agree; this is QUADPACK's measure of how much.
        double gap = Size(kronrod - gauss);
        double error = mass > 0 ? mass * Math.Min(1, Math.Pow(200 * gap / mass, 1.5)) : 0;
        return new Piece<T>(from, to, kronrod, error, mass);
    }

    private static T Times<T>(T value, double factor)
        where T : struct => value is Complex z ? (T)(object)(z * factor) : (T)(object)((double)(object)value * factor);

    private static double Size<T>(T value)
        where T : struct => value is Complex z ? Math.Abs(z.Real) + Math.Abs(z.Imaginary) : Math.Abs((double)(object)value);

    private readonly record struct Piece<T>(double From, double To, T Value, double Error, double Mass);
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace Sojourn.Numerics;

/// <summary>The 16-point Gauss-Legendre rule on (−1, 1), for integrals that are wanted up to every node as well as in all.</summary>
internal static class GaussLegendre
{
    public const int Order = 16;

    public static readonly double[] Nodes = [.. Enumerable.Range(0, Order).Select(Root)];

    public static readonly double[] Weights = [.. Nodes.Select(x => 2 * (1 - x * x) / Math.Pow(Order * Polynomial(Order - 1, x), 2))];

    /// <summary>Entry [i][j]: the share of node j's weighted value that goes into the integral up to node i.</summary>
    public static readonly double[][] Shares = [.. Nodes.Select(end => Nodes.Select(node => Share(end, node)).ToArray())];

    /// <summary>Row n turns the weighted values into the interpolant's coefficient of degree n, scaled so that the first is the integral.</summary>
    public static readonly double[][] Coefficients = [.. Enumerable.Range(0, Order).Select(n => Nodes.Select(x => (2 * n + 1) * Polynomial(n, x)).ToArray())];

    /// <summary>
    /// The error of the rule, given the weighted values. The last Legendre coefficients say how well a polynomial of degree 15
    /// fits; the rule is exact to twice that degree, and is credited with one and a half times the digits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Error(ReadOnlySpan<Complex> weighted)
    {
        Complex even = 0, odd = 0;
        for (int j = 0; j < Order; j++)
        {
            even += weighted[j] * Coefficients[^2][j];
            odd += weighted[j] * Coefficients[^1][j];
        }

        double size = Size(weighted), misfit = Math.Min(1, Size([even, odd]) / size);
        return size == 0 ? 0 : size * misfit * Math.Sqrt(misfit);
    }

    /// <summary>The sum of the absolute real and imaginary parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Size(ReadOnlySpan<Complex> values)
    {
        double size = 0;
        foreach (var value in values)
        {
            size += Math.Abs(value.Real) + Math.Abs(value.Imaginary);
        }

        return size;
    }

    private static double Polynomial(int degree, double x)
    {
        double before = 0, value = 1;
        for (int n = 0; n < degree; n++)
        {
            (before, value) = (value, ((2 * n + 1) * x * value - n * before) / (n + 1));
        }

        return value;
    }

    private static double Root(int index)
    {
        double x = -Math.Cos(Math.PI * (index + 0.75) / (Order + 0.5));
        for (int step = 0; step < 6; step++)
        {
            x -= Polynomial(Order, x) * (1 - x * x) / (Order * (Polynomial(Order - 1, x) - x * Polynomial(Order, x)));
        }

        return x;
    }

    private static double Share(double end, double node) =>
        (end + 1 + Enumerable.Range(1, Order - 1).Sum(n => Polynomial(n, node) * (Polynomial(n + 1, end) - Polynomial(n - 1, end)))) / 2;
}

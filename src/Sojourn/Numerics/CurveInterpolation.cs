using System.Numerics;
using System.Runtime.CompilerServices;

namespace Sojourn.Numerics;

/// <summary>A costly analytic function at the 16 Gauss nodes of a short curve, from as few of its values as will do.</summary>
internal static class CurveInterpolation
{
    // Each node lies about as far as can be from those before it, which keeps Newton's form stable.
    private static readonly int[] Spread = [0, 15, 8, 4, 11, 6, 13, 2, 9, 5, 12, 1, 14, 7, 3, 10];

    /// <summary>Fills in the values, taking exact ones until two in a row were foreseen to within the tolerance. Returns how many it took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Fill(Func<Complex, Complex> f, ReadOnlySpan<Complex> points, double tolerance, Span<Complex> values)
    {
        Span<Complex> basis = stackalloc Complex[Spread.Length];
        basis.Fill(1);
        values.Clear();
        double span = GaussLegendre.Size([points[^1] - points[0]]);
        int taken = 0;
        for (int foreseen = 0; taken < Spread.Length && foreseen < 2; taken++)
        {
            int node = Spread[taken];
            var exact = f(points[node]);
            foreseen = GaussLegendre.Size([exact - values[node]]) <= tolerance ? foreseen + 1 : 0;

            // A miss that small may be rounding, which nearly equal points would blow up.
            var coefficient = foreseen > 0 || basis[node] == 0 ? 0 : (exact - values[node]) / basis[node];
            values[node] = exact;
            foreach (int other in Spread.AsSpan(taken + 1))
            {
                values[other] += coefficient * basis[other];
                basis[other] *= span > 0 ? (points[other] - points[node]) / span : 0;
            }
        }

        return taken;
    }
}

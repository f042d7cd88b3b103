namespace Sojourn.Numerics;

/// <summary>
/// A matrix T with no negative entry off its diagonal, and its exponential. Everything is built from sums of non-negative
/// terms (uniformisation and squaring), so small entries keep their relative accuracy.
/// </summary>
internal sealed class SubGenerator
{
    private readonly Matrix jumps;
    private readonly double rate;
    private readonly List<(Matrix Power, double LogScale)> doublings = [];

    public SubGenerator(Matrix rates)
    {
        Rates = rates;
        rate = Math.Max(rates.Norm(), 1e-300);
        jumps = Matrix.Identity(rates.Rows) + 1 / rate * rates;
    }

    public Matrix Rates { get; }

    /// <summary>The rate at which e^(Tx) decays: minus the largest real eigenvalue.</summary>
    public double DecayRate => field > 0 ? field : field = Roots.IncreasingFrom(shift => IsTransientAfter(shift) ? -1 : 1, rate);

    /// <summary>e^(Tx).</summary>
    public Matrix Exp(double x)
    {
        int squarings = Math.Max(0, Math.ILogB(Math.Max(rate * x, 0.25)) + 1);
        var power = Series(Matrix.Identity(Rates.Rows), Math.ScaleB(rate * x, -squarings));
        for (int i = 0; i < squarings; i++)
        {
            power *= power;
        }

        return power;
    }

    /// <summary>start·e^(Tx) = Row·e^LogScale, in a form that cannot underflow. The squarings are kept between calls.</summary>
    public (double[] Row, double LogScale) Evolve(double[] start, double x)
    {
        double steps = Math.Floor(Math.Min(rate * x, 1e300));
        var row = Series(Matrix.Outer([1], start), Math.Min(rate * x - steps, 1));
        double logScale = 0;
        for (int bit = 0; steps >= 1; bit++, steps = Math.Floor(steps / 2))
        {
            if (steps % 2 == 1)
            {
                var (power, powerScale) = Doubling(bit);
                (row, logScale) = Normalised(row * power, logScale + powerScale);
            }
        }

        return (row.Entries.ToArray(), logScale);
    }

    private static (Matrix, double) Normalised(Matrix a, double logScale)
    {
        double norm = a.Norm();
        int exponent = norm > 0 ? Math.Max(Math.ILogB(norm), -1000) : 0;
        return (Math.ScaleB(1, -exponent) * a, logScale + exponent * Math.Log(2));
    }

    // Whether −(T + shift·I) is a non-singular M-matrix, which is so exactly when all its pivots are positive.
    private bool IsTransientAfter(double shift)
    {
        var a = -Rates - shift * Matrix.Identity(Rates.Rows);
        for (int k = 0; k < a.Rows; k++)
        {
            if (!(a[k, k] > 0))
            {
                return false;
            }

            for (int i = k + 1; i < a.Rows; i++)
            {
                Matrix.AddMultiple(a.Row(i)[k..], -a[i, k] / a[k, k], a.Row(k)[k..]);
            }
        }

        return true;
    }

    private (Matrix Power, double LogScale) Doubling(int bit)
    {
        lock (doublings)
        {
            while (doublings.Count <= bit)
            {
                doublings.Add(doublings is [.., var (power, scale)] ? Normalised(power * power, 2 * scale) : (Series(Matrix.Identity(Rates.Rows), 1), 0));
            }

            return doublings[bit];
        }
    }

    // start·e^(T·time/rate) for time ≤ 1, summed until no entry changes, since far states are first reached by late terms.
    private Matrix Series(Matrix start, double time)
    {
        Matrix term = Math.Exp(-time) * start, sum = term.Copy();
        bool changing = true;
        for (int n = 1; changing; n++)
        {
            term *= jumps;
            changing = false;
            Span<double> terms = term.Entries, sums = sum.Entries;
            for (int i = 0; i < terms.Length; i++)
            {
                terms[i] *= time / n;
                sums[i] += terms[i];
                changing |= Math.Abs(terms[i]) > 1e-17 * Math.Abs(sums[i]);
            }
        }

        return sum;
    }
}

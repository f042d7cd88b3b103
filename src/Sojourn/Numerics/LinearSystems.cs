namespace Sojourn.Numerics;

/// <summary>Gaussian elimination: the general kind, and the subtraction-free kind that Markov chains allow.</summary>
internal static class LinearSystems
{
    /// <summary>A⁻¹B, with partial pivoting.</summary>
    public static Matrix Solve(this Matrix matrix, Matrix rightSide)
    {
        Matrix a = matrix.Copy(), b = rightSide.Copy();
        for (int k = 0; k < a.Rows; k++)
        {
            int pivot = k;
            for (int i = k + 1; i < a.Rows; i++)
            {
                pivot = Math.Abs(a[i, k]) > Math.Abs(a[pivot, k]) ? i : pivot;
            }

            SwapRows(a, k, pivot);
            SwapRows(b, k, pivot);
            for (int i = k + 1; i < a.Rows; i++)
            {
                double factor = -a[i, k] / a[k, k];
                Matrix.AddMultiple(a.Row(i)[k..], factor, a.Row(k)[k..]);
                Matrix.AddMultiple(b.Row(i), factor, b.Row(k));
            }
        }

        return BackSubstitute(a, b);
    }

    public static Matrix Inverse(this Matrix matrix) => matrix.Solve(Matrix.Identity(matrix.Rows));

    /// <summary>
    /// M⁻¹B for the M-matrix M whose off-diagonal entries are −<paramref name="flows"/> and whose row sums are
    /// <paramref name="leaks"/> (Grassmann, Taksar and Heyman). For B ≥ 0 every entry keeps its relative accuracy, however
    /// nearly singular M is. The diagonal of <paramref name="flows"/> is ignored.
    /// </summary>
    public static Matrix SolveWithLeaks(Matrix flows, double[] leaks, Matrix rightSide)
    {
        Matrix a = -flows, b = rightSide.Copy();
        double[] leak = [.. leaks];
        for (int k = 0; k < a.Rows; k++)
        {
            a[k, k] = leak[k] - Elementary.Sum(a.Row(k)[(k + 1)..]);
            for (int i = k + 1; i < a.Rows; i++)
            {
                double factor = a[i, k] == 0 ? 0 : -a[i, k] / a[k, k];
                Matrix.AddMultiple(a.Row(i)[(k + 1)..], factor, a.Row(k)[(k + 1)..]);
                Matrix.AddMultiple(b.Row(i), factor, b.Row(k));
                leak[i] += factor * leak[k];
            }
        }

        return BackSubstitute(a, b);
    }

    /// <summary>The stationary law of a generator or stochastic matrix with one recurrent class, without subtractions (GTH).</summary>
    public static double[] Stationary(this Matrix chain)
    {
        var a = chain.Copy();
        int first = 0;
        for (int k = a.Rows - 1; k > 0; k--)
        {
            double outflow = Elementary.Sum(a.Row(k)[..k]);
            if (outflow <= 0)
            {
                first = k; // The states before k are transient.
                break;
            }

            for (int i = 0; i < k; i++)
            {
                a[i, k] /= outflow;
                Matrix.AddMultiple(a.Row(i)[..k], a[i, k], a.Row(k)[..k]);
            }
        }

        double[] law = new double[a.Rows];
        law[first] = 1;
        for (int k = first + 1; k < a.Rows; k++)
        {
            for (int i = first; i < k; i++)
            {
                law[k] += law[i] * a[i, k];
            }
        }

        double total = Elementary.Sum(law);
        return [.. law.Select(weight => weight / total)];
    }

    private static Matrix BackSubstitute(Matrix upper, Matrix b)
    {
        for (int k = upper.Rows - 1; k >= 0; k--)
        {
            for (int j = k + 1; j < upper.Rows; j++)
            {
                Matrix.AddMultiple(b.Row(k), -upper[k, j], b.Row(j));
            }

            foreach (ref double entry in b.Row(k))
            {
                entry /= upper[k, k];
            }
        }

        return b;
    }

    private static void SwapRows(Matrix a, int first, int second)
    {
        for (int j = 0; j < a.Columns && first != second; j++)
        {
            (a[first, j], a[second, j]) = (a[second, j], a[first, j]);
        }
    }
}

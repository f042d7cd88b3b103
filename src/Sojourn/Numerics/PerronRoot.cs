namespace Sojourn.Numerics;

/// <summary>The largest eigenvalue of a non-negative matrix.</summary>
internal static class PerronRoot
{
    public const double Tolerance = 1e-12;

    /// <summary>
    /// Squares the matrix until the bounds of Collatz and Wielandt meet. That takes no subtraction, so the root has the relative
    /// accuracy of the entries. The matrix must not be periodic.
    /// </summary>
    public static double Of(Matrix matrix, CancellationToken cancellationToken)
    {
        var power = matrix.Copy();
        for (int squaring = 0; squaring < 64; squaring++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            power.Entries.DivideBy(power.Norm());
            double[] vector = power.RowSums(), image = matrix * vector;
            double[] ratios = [.. image.Zip(vector).Where(pair => pair.Second > 1e-200).Select(pair => pair.First / pair.Second)];
            if (ratios.Length > 0 && ratios.Max() - ratios.Min() <= Tolerance * ratios.Min())
            {
                return ratios.Average();
            }

            power *= power;
        }

        throw new AccuracyException("the largest eigenvalue, which gives the decay rate, does not separate from the others");
    }
}

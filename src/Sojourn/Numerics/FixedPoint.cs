namespace Sojourn.Numerics;

/// <summary>Fixed points of a contraction on non-negative vectors, with Anderson acceleration.</summary>
internal static class FixedPoint
{
    private const int Memory = 8, MostSteps = 400;

    // Entries below this are held to an absolute accuracy, and the rest to a relative one.
    private const double Small = 1e-12;

    /// <summary>Iterates until no entry changes by more than the relative tolerance.</summary>
    public static double[] Solve(Func<double[], double[]> map, double[] start, double tolerance)
    {
        List<(double[] Image, double[] Residual)> history = [];
        double[] point = start;
        double previous = double.PositiveInfinity;
        for (int step = 0; step < MostSteps; step++)
        {
            double[] image = map(point), residual = Difference(image, point), weights = [.. image.Select(entry => 1 / (entry + Small))];
            double change = residual.Select((entry, i) => Math.Abs(entry) * weights[i]).Aggregate(0.0, Math.Max);
            if (change <= tolerance)
            {
                return image;
            }

            if (double.IsNaN(change))
            {
                break;
            }

            // Extrapolation misleads while the map is far from linear, and after a step that made things worse.
            if (change > 0.3 || change > 10 * previous)
            {
                history.Clear();
            }

            point = Extrapolate(history, image, residual, weights);
            history.Insert(0, (image, residual));
            history.RemoveRange(Math.Min(Memory, history.Count), Math.Max(0, history.Count - Memory));
            previous = change;
        }

        throw new AccuracyException("the fixed-point iteration does not settle");
    }

    private static double[] Difference(double[] a, double[] b) => [.. a.Select((entry, i) => entry - b[i])];

    // The mix of past images whose residuals cancel best, by Gram-Schmidt from the newest to the oldest.
    private static double[] Extrapolate(List<(double[] Image, double[] Residual)> history, double[] image, double[] residual, double[] weights)
    {
        double[] Weighted(double[] vector) => [.. vector.Select((entry, i) => entry * weights[i])];
        double[] next = [.. image], left = Weighted(residual);
        List<(double[] Direction, double[] Move, double Square)> basis = [];
        foreach (var past in history)
        {
            double[] direction = Weighted(Difference(residual, past.Residual)), move = Difference(image, past.Image);
            double original = Matrix.Dot(direction, direction);
            foreach (var known in basis)
            {
                double overlap = -Matrix.Dot(direction, known.Direction) / known.Square;
                Matrix.AddMultiple(direction, overlap, known.Direction);
                Matrix.AddMultiple(move, overlap, known.Move);
            }

            double square = Matrix.Dot(direction, direction);
            if (square > 1e-10 * original)
            {
                double share = -Matrix.Dot(left, direction) / square;
                Matrix.AddMultiple(left, share, direction);
                Matrix.AddMultiple(next, share, move);
                basis.Add((direction, move, square));
            }
        }

        return [.. next.Select((entry, i) => Math.Clamp(entry, image[i] / 4, image[i] * 4))];
    }
}

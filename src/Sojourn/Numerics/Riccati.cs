namespace Sojourn.Numerics;

/// <summary>
/// The Riccati equation of a Markov-modulated fluid, A Ψ + Ψ D + Ψ C Ψ + B = 0, where [A B; C D] is a generator. It is solved
/// by the structure-preserving doubling algorithm, which converges quadratically. No step subtracts, so every entry of Ψ keeps its
/// relative accuracy close to the critical case and with rates of very different sizes (Xue, Xu and Li; Nguyen and Poloni).
/// </summary>
internal static class Riccati
{
    private const int MaxDoublings = 200;

    /// <summary>
    /// Ψ for a fluid that rises in the first <paramref name="rising"/> states, falls in the others, and drifts down: by the state
    /// it starts to rise in, the law of the state in which it first returns to its level. The diagonal of the generator is ignored.
    /// </summary>
    public static Matrix FirstReturn(Matrix generator, int rising, CancellationToken cancellationToken)
    {
        int falling = generator.Rows - rising;
        if (falling == 1)
        {
            return Matrix.Create(rising, 1, (_, _) => 1);
        }

        // The Cayley transform of a generator is a stochastic matrix: how the fluid passes through, or turns in, a thin layer.
        var jumps = generator.Uniformised(2, out _);
        var layer = LinearSystems.SolveWithLeaks(jumps, Matrix.Ones(generator.Rows), jumps);
        var up = (Through: layer.Block(0, rising, 0, rising), Back: layer.Block(0, rising, rising, falling));
        var down = (Through: layer.Block(rising, falling, rising, falling), Back: layer.Block(rising, falling, 0, rising));
        for (int doubling = 0; doubling < MaxDoublings; doubling++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var (newUp, settled) = Stack(up, down);
            if (settled)
            {
                return newUp.Back;
            }

            (up, down) = (newUp, Stack(down, up).Layer);
        }

        throw new AccuracyException("the matrix equation does not converge");
    }

    // Two layers as one, for a fluid that enters in one direction and may bounce between them any number of times.
    private static ((Matrix Through, Matrix Back) Layer, bool Settled) Stack((Matrix Through, Matrix Back) onward, (Matrix Through, Matrix Back) returning)
    {
        double[] escapes = onward.Through.RowSums();
        Matrix.AddMultiple(escapes, 1, onward.Back * returning.Through.RowSums());
        var crossings = onward.Through * LinearSystems.SolveWithLeaks(onward.Back * returning.Back, escapes, Matrix.Identity(escapes.Length));
        Matrix through = crossings * onward.Through, added = crossings * onward.Back * returning.Through, back = onward.Back + added;
        bool settled = true;
        for (int i = 0; i < back.Rows; i++)
        {
            // Rounding in the row sums would otherwise double with every step.
            double passing = Elementary.Sum(through.Row(i)), total = passing + Elementary.Sum(back.Row(i));
            through.Row(i).DivideBy(total);
            back.Row(i).DivideBy(total);
            settled &= passing < 1e-16;
            for (int j = 0; j < back.Columns; j++)
            {
                settled &= added[i, j] <= 1e-16 * back[i, j];
            }
        }

        return ((through, back), settled);
    }
}

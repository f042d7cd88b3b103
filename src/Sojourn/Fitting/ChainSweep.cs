using System.Runtime.CompilerServices;
using Sojourn.Numerics;
using Sojourn.Numerics.Simd;

namespace Sojourn.Fitting;

/// <summary>
/// Carries rows through e^(Tx) to every time of a grid, and then works back to the gradient of a log-likelihood in T. That
/// gradient is the E-step: its diagonal is the expected time in each phase, and times T it gives the expected moves.
/// </summary>
internal sealed class ChainSweep(DoublingGrid grid, int rows, int phases)
{
    // The first step is split into 2^this, over which e^(Tδ) is I + Tδ.
    private const int Halvings = 7;

    private readonly int size = rows * phases;
    private readonly double[][] powers = [.. Enumerable.Range(0, Halvings + DoublingGrid.Octave(grid.Times.Length - 1) + 1).Select(_ => new double[phases * phases])];
    private readonly double[] states = new double[(grid.Times.Length + 1) * rows * phases];
    private readonly double[] slopes = new double[(grid.Times.Length + 1) * rows * phases];

    /// <summary>Up to this rate of leaving a phase, I + Tδ has no negative entry.</summary>
    public double FastestRate => 0.5 / Instant;

    /// <summary>After <see cref="Backward"/>, the gradient in the starting rows.</summary>
    public ReadOnlySpan<double> SlopeAtStart => Slope(-1);

    private double Instant => Math.ScaleB(grid.FirstStep, -Halvings);

    /// <summary>start·e^(Tx) at a time of the grid, row after row.</summary>
    public Span<double> State(int index) => states.AsSpan((index + 1) * size, size);

    /// <summary>Where the caller puts the gradient in that state.</summary>
    public Span<double> Slope(int index) => slopes.AsSpan((index + 1) * size, size);

    [MethodImpl(Packs.Hot)]
    public void Forward(ReadOnlySpan<double> start, Matrix rates)
    {
        (Matrix.Identity(phases) + Instant * rates).Entries.CopyTo(powers[0]);
        for (int level = 1; level < powers.Length; level++)
        {
            Multiply(powers[level - 1], powers[level - 1], powers[level]);
        }

        Array.Clear(slopes);
        start.CopyTo(State(-1));
        for (int index = 0; index < grid.Times.Length; index++)
        {
            Multiply(State(index - 1), powers[Halvings + DoublingGrid.Octave(index)], State(index));
        }
    }

    [MethodImpl(Packs.Hot)]
    public Matrix Backward()
    {
        Matrix gradient = new(phases, phases), squared = new(phases, phases);
        for (int level = powers.Length - 1, index = grid.Times.Length - 1; level >= 0; level--)
        {
            (gradient, squared) = (squared, gradient);
            gradient.Entries.Clear();
            PullBack(powers[level], powers[level], squared.Entries, gradient.Entries, gradient.Entries);
            for (; index >= 0 && Halvings + DoublingGrid.Octave(index) == level; index--)
            {
                PullBack(State(index - 1), powers[level], Slope(index), Slope(index - 1), gradient.Entries);
            }
        }

        return Instant * gradient;
    }

    // What is too small to matter becomes zero, since subnormal numbers are slow.
    [MethodImpl(Packs.Hot)]
    private void Multiply(ReadOnlySpan<double> left, double[] square, Span<double> product)
    {
        int n = phases;
        for (int row = 0; row < left.Length; row += n)
        {
            for (int j = 0; j < n; j++)
            {
                double sum = 0;
                for (int k = 0; k < n; k++)
                {
                    sum += left[row + k] * square[k * n + j];
                }

                product[row + j] = sum > 1e-140 ? sum : 0;
            }
        }
    }

    // Given the gradient in left × square, adds the gradients in both factors.
    [MethodImpl(Packs.Hot)]
    private void PullBack(ReadOnlySpan<double> left, double[] square, ReadOnlySpan<double> slope, Span<double> leftSlope, Span<double> squareSlope)
    {
        int n = phases;
        for (int row = 0; row < left.Length; row += n)
        {
            for (int k = 0; k < n; k++)
            {
                double sum = 0, factor = left[row + k];
                for (int j = 0; j < n; j++)
                {
                    sum += slope[row + j] * square[k * n + j];
                    squareSlope[k * n + j] += factor * slope[row + j];
                }

                leftSlope[row + k] += sum;
            }
        }
    }
}

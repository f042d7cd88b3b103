using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Numerics.Simd;

namespace Sojourn.Fitting;

/// <summary>EM for a Markovian arrival process, on gaps moved to the times of a grid. A rate that starts at zero stays there, so an MMPP stays one.</summary>
internal sealed class MarkovianEm(DoublingGrid grid, int[] gaps, Matrix d0, Matrix d1, int parameters) : IEmRun
{
    /// <summary>A row of phases is one vector.</summary>
    public const int MostPhases = 8;

    private readonly int phases = d0.Rows;
    private readonly ChainSweep sweep = new(grid, d0.Rows, d0.Rows);
    private readonly Vector512<double>[] forward = new Vector512<double>[gaps.Length + 1];
    private readonly Vector512<double>[] kernels = new Vector512<double>[grid.Times.Length * d0.Rows];
    private readonly Vector512<double>[] columns = new Vector512<double>[grid.Times.Length * d0.Rows];
    private readonly Vector512<double>[] slopes = new Vector512<double>[grid.Times.Length * d0.Rows];

    // Each pass starts in the phase in which the one before ended. Without that loop, a rate that changes once would be fitted by a process that never changes back.
    private Vector512<double> last = Vector512.Create(1.0 / d0.Rows);

    public double LogLikelihood { get; private set; }

    public int Parameters => parameters;

    public MarkovianArrivals ToArrivals() => MarkovianArrivals.Of(d0, d1, "D0 + D1");

    public void Step()
    {
        sweep.Forward(Matrix.Identity(phases).Entries, d0);
        Matrix state = new(phases, phases), slope = new(phases, phases), arrivalGradient = new(phases, phases), transposed = d1.Transposed();
        for (int index = 0; index < grid.Times.Length; index++)
        {
            sweep.State(index).CopyTo(state.Entries);
            var kernel = state * d1;
            for (int i = 0; i < phases; i++)
            {
                for (int j = 0; j < phases; j++)
                {
                    Lanes(kernels, index * phases + i)[j] = Lanes(columns, index * phases + j)[i] = kernel[i, j];
                }
            }
        }

        LogLikelihood = RunForward() / gaps.Length;
        if (!double.IsFinite(LogLikelihood))
        {
            return;
        }

        RunBackward();
        for (int index = 0; index < grid.Times.Length; index++)
        {
            for (int i = 0; i < phases; i++)
            {
                Lanes(slopes, index * phases + i)[..phases].CopyTo(slope.Row(i));
                for (int k = 0; k < phases; k++)
                {
                    Matrix.AddMultiple(arrivalGradient.Row(k), sweep.State(index)[i * phases + k], slope.Row(i));
                }
            }

            (slope * transposed).Entries.CopyTo(sweep.Slope(index));
        }

        PhaseRates.Update(d0, sweep.Backward(), d1, arrivalGradient, sweep.FastestRate);
    }

    private static Span<double> Lanes(Vector512<double>[] rows, int row) => MemoryMarshal.Cast<Vector512<double>, double>(rows.AsSpan(row, 1));

    // The law of the phase before each gap, given those before it. The logarithm is taken of many factors at once.
    [MethodImpl(Packs.Hot)]
    private double RunForward()
    {
        var before = MemoryMarshal.Cast<Vector512<double>, double>(forward.AsSpan());
        forward[0] = last;
        double sum = 0, product = 1;
        for (int t = 0; t < gaps.Length; t++)
        {
            var next = Vector512<double>.Zero;
            for (int i = 0, row = gaps[t] * phases; i < phases; i++)
            {
                next += kernels[row + i] * before[t * MostPhases + i];
            }

            double density = Vector512.Sum(next);
            forward[t + 1] = next * (1 / density);
            if ((product *= density) is < 1e-100 or > 1e100)
            {
                (sum, product) = (sum + Math.Log(product), 1);
            }
        }

        last = forward[^1];
        return sum + Math.Log(product);
    }

    // Adds up the gradient of the mean log-likelihood in the kernel of each time.
    [MethodImpl(Packs.Hot)]
    private void RunBackward()
    {
        Array.Clear(slopes);
        var before = MemoryMarshal.Cast<Vector512<double>, double>(forward.AsSpan());
        Span<double> lanes = stackalloc double[MostPhases];
        var after = Vector512<double>.One;
        for (int t = gaps.Length - 1; t >= 0; t--)
        {
            after.CopyTo(lanes);
            int row = gaps[t] * phases;
            var earlier = Vector512<double>.Zero;
            for (int j = 0; j < phases; j++)
            {
                earlier += columns[row + j] * lanes[j];
            }

            double scale = 1 / Vector512.Dot(forward[t], earlier);
            var share = after * (scale / gaps.Length);
            for (int i = 0; i < phases; i++)
            {
                slopes[row + i] += share * before[t * MostPhases + i];
            }

            after = earlier * scale;
        }
    }
}

using System.Numerics.Tensors;
using Sojourn.Exact.Lattice;
using Sojourn.Numerics;

namespace Sojourn.Bounds;

/// <summary>
/// The law of the two workloads that an arrival finds (Kiefer and Wolfowitz), on a square lattice. The recursion is monotone,
/// so a law that bounds the true steady state still does after any number of steps with the laws rounded its way. Work that
/// leaves the square is cut back in the lower chain, and counts as infinite for good in the upper one.
/// </summary>
internal sealed class TwoServerChain
{
    // A row with less mass is not worth a transform; its mass is added to the error.
    private const double Negligible = 1e-16;

    private readonly LatticeLaw service;
    private readonly LatticeLaw gaps;
    private readonly Fft fft;

    // Indexed by the larger workload and then the smaller; and, after a job is added, by their difference and then the larger.
    private readonly double[][] found;
    private readonly double[][] loaded;

    // Bounds the total of the rounding errors in the masses.
    private double error;

    private TwoServerChain(Law gapLaw, Law serviceLaw, double step, int cells, Side side, CancellationToken cancellationToken)
    {
        (service, gaps) = (new LatticeLaw(serviceLaw, step, cells, side, cancellationToken), new LatticeLaw(gapLaw, step, cells, side.Opposite(), cancellationToken));
        fft = new Fft(2 * cells);
        found = [.. Enumerable.Range(1, cells).Select(length => new double[length])];
        loaded = [.. Enumerable.Range(0, cells).Select(_ => new double[cells])];
    }

    public int Cells => found.Length;

    public double Step => service.Step;

    /// <summary>The mass that has left the square.</summary>
    public double Lost { get; private set; }

    /// <summary>The mean of the larger workload in steps, with lost mass at the edge: a measure of progress.</summary>
    public double Level => found.Select((row, larger) => larger * TensorPrimitives.Sum<double>(row)).Sum() + Lost * Cells;

    /// <summary>Starts with both workloads equal to a variable that has this tail.</summary>
    public static TwoServerChain Start(Law gaps, Law service, TailCurve workload, CancellationToken cancellationToken)
    {
        var chain = new TwoServerChain(gaps, service, workload.Step, workload.Values.Length, workload.Side, cancellationToken) { Lost = workload.Values[^1] };
        foreach (var (k, mass) in LatticeLaw.MassesOf(workload.Values).Index())
        {
            chain.found[k][k] = mass;
        }

        return chain;
    }

    /// <summary>The same state on a lattice twice as fine.</summary>
    public TwoServerChain Refined(CancellationToken cancellationToken)
    {
        var finer = new TwoServerChain(gaps.Law, service.Law, Step / 2, 2 * Cells, service.Side, cancellationToken) { Lost = Lost, error = error };
        for (int larger = 0; larger < Cells; larger++)
        {
            for (int smaller = 0; smaller <= larger; smaller++)
            {
                finer.found[2 * larger][2 * smaller] = found[larger][smaller];
            }
        }

        return finer;
    }

    /// <summary>The tail of the wait, which is the smaller workload, with this much mass at infinity.</summary>
    public TailCurve Wait(double lost)
    {
        double[] masses = new double[Cells], tail = new double[Cells];
        foreach (double[] row in found)
        {
            TensorPrimitives.Add(row, masses.AsSpan(0, row.Length), masses);
        }

        double beyond = lost;
        for (int k = Cells - 1; k >= 0; beyond += masses[k--])
        {
            tail[k] = Math.Min(1, service.Side.Shift(service.Side.Pad(beyond), error));
        }

        return new TailCurve(Step, tail, service.Side);
    }

    /// <summary>One job joins the server with less work, and one gap passes.</summary>
    public void Advance()
    {
        int last = Cells - 1;
        double[] overflows = [.. service.Tail.Reverse()], emptying = [1, .. gaps.Tail.AsSpan(0, last)];
        Array.ForEach(loaded, row => Array.Clear(row));
        Convolve(found, service.Masses, reversed: false, (other, sums) =>
        {
            for (int work = 0; work <= last; work++)
            {
                loaded[Math.Abs(work - other)][Math.Max(work, other)] += sums[work];
            }

            double overflow = TensorPrimitives.Dot<double>(found[other], overflows.AsSpan(0, other + 1));
            loaded[last - other][last] += service.Side == Side.Lower ? overflow : 0;
            Lost += service.Side == Side.Upper ? overflow : 0;
        });

        Array.ForEach(found, row => Array.Clear(row));
        Convolve(loaded, gaps.Masses, reversed: true, (difference, sums) =>
        {
            found[0][0] += TensorPrimitives.Dot<double>(loaded[difference], emptying);
            for (int larger = 1; larger <= last; larger++)
            {
                found[larger][Math.Max(0, larger - difference)] += sums[larger];
            }
        });
    }

    // Convolves each row with a law or its mirror image, two rows to a transform as its real and imaginary parts.
    private void Convolve(double[][] rows, double[] masses, bool reversed, Action<int, double[]> take)
    {
        int size = fft.Size;
        double[] lawReal = new double[size], lawImaginary = new double[size], first = new double[size], second = new double[size], spare = new double[size];
        for (int k = 0; k < masses.Length; k++)
        {
            lawReal[(reversed ? -k : k) & (size - 1)] = masses[k] / size;
        }

        fft.Forward(lawReal, lawImaginary);

        // Three transforms and a product, on rows whose masses add up to 1, taken from the 2-norm to the 1-norm.
        error += 4 * fft.RelativeError * Math.Sqrt(size) + size * Elementary.MachineEpsilon + Cells * Negligible;
        foreach (int[] pair in Enumerable.Range(0, Cells).Where(i => TensorPrimitives.Sum<double>(rows[i]) > Negligible).Chunk(2))
        {
            Array.Clear(first);
            Array.Clear(second);
            rows[pair[0]].CopyTo(first, 0);
            (pair.Length > 1 ? rows[pair[1]] : []).CopyTo(second, 0);
            fft.Forward(first, second);
            TensorPrimitives.Multiply(second, lawImaginary, spare);
            TensorPrimitives.Multiply(second, lawReal, second);
            TensorPrimitives.MultiplyAdd<double>(first, lawImaginary, second, second);
            TensorPrimitives.Multiply(first, lawReal, first);
            TensorPrimitives.Subtract(first, spare, first);
            fft.Backward(first, second);
            foreach (var (row, sums) in pair.Zip([first, second]))
            {
                TensorPrimitives.MaxNumber(sums.AsSpan(0, Cells), 0, sums);
                take(row, sums);
            }
        }
    }
}

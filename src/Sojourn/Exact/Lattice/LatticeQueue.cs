using System.Numerics.Tensors;
using Sojourn.Numerics;

namespace Sojourn.Exact.Lattice;

/// <summary>
/// The steady state of GI/G/1 under FCFS when gaps and service are whole numbers of steps, in those steps. Past the ladder
/// heights every sum has only positive terms, so tails keep their relative accuracy.
/// </summary>
internal sealed class LatticeQueue
{
    private const double WorkLimit = 4e9;
    private const int LongestTail = 1 << 23;

    private readonly double[] ladder;
    private readonly double[] ladderSteps;
    private readonly double[] gaps;
    private readonly CancellationToken cancellationToken;
    private readonly Dictionary<bool, List<double>> outlasting = [];
    private double[] waitTail = [];
    private int known;
    private double work;

    public LatticeQueue(Law gapLaw, Law serviceLaw, double unit, double damping, CancellationToken cancellationToken)
    {
        this.cancellationToken = cancellationToken;
        LatticeLaw Tabulate(Law law) => new(law, unit, (int)Math.Round(law.Maximum / unit) + 1, Side.Nearest, cancellationToken);
        var service = Tabulate(serviceLaw);
        var walk = new LatticeWalk(gapLaw, service, damping, cancellationToken);
        if (!(walk.Size <= LatticeWalk.LargestSize))
        {
            throw new AccuracyException($"the lattice queue needs a transform of more than {LatticeWalk.LargestSize:N0} points");
        }

        // No ladder height exceeds the longest job less the shortest gap; beyond that the transform leaves only noise.
        ladder = Ladder.Of(walk).Near[..(int)Math.Max(0, Math.Round((serviceLaw.Maximum - gapLaw.Minimum) / unit))];
        ladderSteps = [.. ladder.Select((height, k) => height - (k + 1 < ladder.Length ? ladder[k + 1] : 0)).Reverse()];
        gaps = Tabulate(gapLaw).Masses;
        (ServiceMasses, ServiceTail) = (service.Masses, service.Tail);
        double mean = service.Excesses[0];
        (ResidualMasses, ResidualTail) = ([0, .. service.Tail.Select(tail => tail / mean)], [.. service.Excesses.Select(excess => excess / mean), 0]);
    }

    public double MeanWait => Elementary.Sum(ladder);

    public double WaitVariance => MeanWait * MeanWait + ladder.Select((height, k) => (2.0 * k + 1) * height).Sum();

    private double[] ServiceMasses { get; }

    private double[] ServiceTail { get; }

    // The residual of a service time, rounded up. At whole numbers its tail is that of the residual itself.
    private double[] ResidualMasses { get; }

    private double[] ResidualTail { get; }

    /// <summary>P(W > k), by the renewal equation of the ladder heights.</summary>
    public double WaitTail(double k)
    {
        if (k < 0 || ladder.Length == 0)
        {
            return k < 0 ? 1 : 0;
        }

        for (; known <= k && (known == 0 || waitTail[known - 1] > 1e-305); known++)
        {
            int terms = Math.Min(known, ladder.Length);
            Spend(known < LongestTail ? terms : WorkLimit);
            if (known == waitTail.Length)
            {
                Array.Resize(ref waitTail, 2 * known + 64);
            }

            double renewed = terms == 0 ? 0 : TensorPrimitives.Dot<double>(ladderSteps.AsSpan(^terms), waitTail.AsSpan(known - terms, terms));
            waitTail[known] = (renewed + (known < ladder.Length ? ladder[known] : 0)) / (1 + ladder[0]);
        }

        return k < known ? waitTail[(int)k] : 0;
    }

    /// <summary>P(W + S > k) for a whole service time S, or for its residual.</summary>
    public double WorkTail(double k, bool residual)
    {
        var (masses, tail) = residual ? (ResidualMasses, ResidualTail) : (ServiceMasses, ServiceTail);
        double sum = k < tail.Length ? tail[(int)k] : 0;
        Spend(8.0 * masses.Length);
        for (int j = 0; j < masses.Length && j <= k; j++)
        {
            sum += masses[j] > 0 ? masses[j] * WaitTail(k - j) : 0;
        }

        return sum;
    }

    /// <summary>The chance that W + S outlasts n further gaps.</summary>
    public double Outlasts(double n, bool residual)
    {
        if (!outlasting.TryGetValue(residual, out var chances) || (chances.Count <= n && chances[^1] > 1e-305))
        {
            outlasting[residual] = chances = Outlasting(2 * (chances?.Count ?? 4), residual);
            return Outlasts(n, residual);
        }

        return n < chances.Count ? chances[(int)n] : 0;
    }

    // Takes one gap at a time off the tail of W + S. The table shortens by the longest gap each time.
    private List<double> Outlasting(int count, bool residual)
    {
        int longest = gaps.Length - 1;
        double length = (double)count * longest + 1;
        int[] atoms = [.. Enumerable.Range(0, gaps.Length).Where(k => gaps[k] > 0)];
        Spend(length < LongestTail ? length * count * atoms.Length / 2 : WorkLimit);
        var (masses, head) = residual ? (ResidualMasses, ResidualTail) : (ServiceMasses, ServiceTail);
        Spend(length * masses.Count(mass => mass > 0));
        double[] waits = [.. Enumerable.Range(0, (int)length).Select(k => WaitTail(k))], tail = new double[waits.Length];
        head.AsSpan(0, Math.Min(head.Length, tail.Length)).CopyTo(tail);
        for (int j = 0; j < Math.Min(masses.Length, tail.Length); j++)
        {
            if (masses[j] > 0)
            {
                TensorPrimitives.MultiplyAdd(waits.AsSpan(0, tail.Length - j), masses[j], tail.AsSpan(j), tail.AsSpan(j));
            }
        }

        List<double> chances = [tail[0]];
        for (int left = tail.Length - longest; left > 0; left -= longest)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var next = waits.AsSpan(0, left);
            next.Clear();
            foreach (int gap in atoms)
            {
                TensorPrimitives.MultiplyAdd(tail.AsSpan(gap, left), gaps[gap], next, next);
            }

            (tail, waits) = (waits, tail);
            chances.Add(tail[0]);
        }

        return chances;
    }

    private void Spend(double operations)
    {
        cancellationToken.ThrowIfCancellationRequested();
        work += operations < WorkLimit ? operations : 0;
        if (operations >= WorkLimit || work > WorkLimit)
        {
            throw new AccuracyException($"the lattice queue needs more than {WorkLimit:0e0} operations to reach so far");
        }
    }
}

using System.Numerics;
using Sojourn.Exact.Lattice;
using Sojourn.Numerics;

namespace Sojourn.Bounds;

/// <summary>
/// Brackets the wait in GI/G/1 between two lattice queues, one with service rounded up and gaps down and one the other way
/// (Jacobs and Schach, Theorem 2.2). It refines the step, and the length of the table of service times, until the figure is
/// precise enough. Both choices affect only the width: every bracket on the way is guaranteed.
/// </summary>
internal sealed class SingleServerBounds(Law gaps, Law service, int largestSize, int threads, CancellationToken cancellationToken)
{
    // Aliasing then moves an answer by about 1e-5 at most.
    private const double Damping = 16;

    private readonly Dictionary<(double Step, double Length), Lattices?> tried = [];
    private readonly double drift = gaps.Mean - service.Mean;
    private readonly double? unit = CommonUnit.Of([.. gaps.Atoms.Values, .. service.Atoms.Values], 1 << 20) ?? CommonUnit.Of(service.Atoms.Values, 1 << 20);
    private Lattices? latest;

    /// <summary>The upper bound that the last search ended with.</summary>
    public LadderBound? Upper => latest?.Upper;

    /// <summary>Narrows the bracket. If it is still too wide then, this is why.</summary>
    public string Narrow(BracketSearch search)
    {
        string tooLarge = $"a finer lattice would need a transform of more than {largestSize:N0} points";
        var earlier = latest;
        var earlierBracket = earlier is null ? default : Adopt(search, earlier);
        if (search.IsDone || Coarsest() is not { } current)
        {
            return tooLarge;
        }

        // The length is cheap to settle at a coarse step; after that an earlier figure's finer step saves starting over.
        (current, var bracket) = Lengthen(search, current, Adopt(search, current));
        (current, bracket) = earlier?.Length >= current.Length ? (latest = earlier, earlierBracket) : (current, bracket);
        for (int round = 0; round < 12 && !search.IsDone; round++)
        {
            double shrink = Shrink(current, search.Figure.IsWhole ? 4 : 1.1 * bracket.RelativeWidth / search.Goal);
            if (shrink < 1.25 || Solve(Snap(current.Step / shrink), current.Length, search.Deadline) is not { } finer)
            {
                break;
            }

            (var before, current, bracket) = (bracket, finer, Adopt(search, finer));
            bool Stalls() => !bracket.Improves(before, by: 0.1 * before.RelativeWidth);
            if (current.Size < largestSize / 64 || (Stalls() && !search.Figure.IsWhole))
            {
                (current, bracket) = Lengthen(search, current, bracket);
            }

            if (Stalls() && (search.Figure.IsWhole ? round > 3 : round > 0))
            {
                return "a finer lattice no longer narrows it, as happens at an atom and far out in a tail";
            }
        }

        return tooLarge;
    }

    // The width goes with the step. A transform's length is a power of two, so the step may as well fill it.
    private double Shrink(Lattices current, double wanted)
    {
        double size = Math.Clamp(wanted, 1.5, 16) * current.Size / 0.97;
        return 0.97 * Math.Min(largestSize, Math.Pow(2, Math.Ceiling(Math.Log2(size)))) / current.Size;
    }

    private Bracket Adopt(BracketSearch search, Lattices lattices)
    {
        latest = lattices;
        return search.Offer(lattices.Pair);
    }

    // Rounding costs the upper queue up to two steps of drift, so the step starts at a fraction of it.
    private Lattices? Coarsest()
    {
        double length = Math.Max(service.UpperQuantile(1e-4), service.Mean);
        length = service.Maximum <= 4 * length ? service.Maximum : length;
        double step = Math.Min(drift / 8, Math.Max(service.Mean / 16, length / 4096));
        return Solve(Snap(step), length, cancellationToken) ?? Solve(Snap(drift / 3), Math.Min(length, drift * largestSize / 256), cancellationToken);
    }

    // Jobs beyond the table are bounded less tightly, so it doubles while that gains a fair share of the width that can be reached.
    private (Lattices Lattices, Bracket Bracket) Lengthen(BracketSearch search, Lattices current, Bracket bracket)
    {
        while (!search.IsDone && !gaps.IsExponential && current.Length < service.Maximum)
        {
            // The gain shows only once the table passes the point that the figure looks at.
            double reach = Math.Min(2 * search.Figure.Reach, Math.Min(service.UpperQuantile(1e-30), 40 * gaps.Mean / search.Precision));
            double length = Math.Min(service.Maximum, Math.Max(2 * current.Length, Math.Min(reach, current.Step * largestSize / 64)));
            if (Solve(current.Step, length, search.Deadline) is not { } longer)
            {
                break;
            }

            var narrower = search.Offer(longer.Pair);
            if (!narrower.Improves(bracket, by: 0.05 * Math.Max(search.Goal, 8 * narrower.RelativeWidth * longer.Size / largestSize)))
            {
                break;
            }

            (current, bracket, latest) = (longer, narrower, longer);
        }

        return (current, bracket);
    }

    // Atoms that fall on the lattice are not rounded at all.
    private double Snap(double step) => unit is not { } whole || whole > 1e12 * step ? step
        : step < whole ? whole / Math.Ceiling(whole / step * (1 - 1e-9))
        : step < 4 * whole ? whole : whole * Math.Floor(step / whole);

    private Lattices? Solve(double step, double length, CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        if (!tried.TryGetValue((step, length), out var lattices))
        {
            try
            {
                lattices = Build(step, length, token);
            }
            catch (AccuracyException)
            {
                lattices = null;
            }

            tried[(step, length)] = lattices;
        }

        return lattices;
    }

    private Lattices? Build(double step, double length, CancellationToken token)
    {
        if (gaps.IsExponential)
        {
            return new(step, length, 1, Bound(Ladder.OfPoisson(gaps.Mean, service, step, Side.Lower)), Bound(Ladder.OfPoisson(gaps.Mean, service, step, Side.Upper)));
        }

        double count = Math.Ceiling(length / step) + 2;
        if (count * Series.Padding > largestSize)
        {
            return null;
        }

        var walks = Sides.Both(threads, side => new LatticeWalk(gaps, new LatticeLaw(service, step, (int)count, side, token), Damping, token));
        double size = Math.Max(walks.Lower.Size, walks.Upper.Size);
        return size <= largestSize && Sides.Both(threads, side => Ladder.Of(side == Side.Lower ? walks.Lower : walks.Upper)) is var (lower, upper)
            ? new(step, length, size, Bound(lower), Bound(upper)) : null;
    }

    // With this many cells in a window, rounding the ladder heights costs less than rounding the laws did.
    private LadderBound Bound(Ladder ladder)
    {
        double cells = Math.Clamp(32 * (1 + ladder.MeanCount) * Math.Min(drift, service.Mean) / ladder.Step, 2048, largestSize / Series.Padding);
        return new LadderBound(ladder, (int)BitOperations.RoundUpToPowerOf2((uint)cells), cancellationToken);
    }

    private sealed record Lattices(double Step, double Length, double Size, LadderBound Lower, LadderBound Upper)
    {
        public (IWaitBound, IWaitBound) Pair => (Lower, Upper);
    }
}

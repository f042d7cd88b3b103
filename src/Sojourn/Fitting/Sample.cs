using System.Runtime.InteropServices;
using Sojourn.Numerics;

namespace Sojourn.Fitting;

/// <summary>
/// The data as distinct values with counts, and the one likelihood by which all candidates are scored: a probability for
/// zero and a density for any other value, or for coarsely rounded data the probability of the value's cell over the tick.
/// </summary>
internal sealed class Sample
{
    /// <summary>With more distinct values than this, they are pooled in as many bins.</summary>
    public const int MostValues = 1 << 15;

    // Data count as rounded if one value recurs this often, and holds this share of the positive ones.
    private const int TieCount = 5;
    private const double TieShare = 0.1;
    private const int MostCells = 2000, PointsPerCell = 4;

    // Values this close, relatively, differ only by the rounding of a subtraction.
    private const double Tie = 1e-9;

    private readonly double[] tops;

    public Sample(ReadOnlyMemory<double> series)
    {
        Series = series;
        var distinct = Distinct(series.Span);
        (Values, Counts, tops) = distinct ?? Points.Pool(series.Span, [], MostValues);
        IsPooled = distinct is null;
        double positives = Counts.Sum(), commonest = Counts.DefaultIfEmpty().Max();
        IsConstant = Values.Length <= 1;
        bool isRounded = !IsConstant && Values.Length <= MostCells && commonest >= Math.Max(TieCount, TieShare * positives);
        Tick = isRounded ? Values.Select((value, i) => value - (i == 0 ? 0 : Values[i - 1])).Min() : null;
        Points = new Points(Values, [.. Counts.Select(count => count / positives)]);
        ZeroShare = (Count - positives) / Count;
        ZeroCell = (Tick ?? Values.FirstOrDefault()) / 2;
        if (ZeroShare > 0)
        {
            (Values, Counts, tops) = ([0, .. Values], [Count - positives, .. Counts], [0, .. tops]);
        }

        if (isRounded)
        {
            Points = new Points(
                [.. Values.Select(Cell).SelectMany(cell => Enumerable.Range(0, PointsPerCell).Select(k => cell.Low + (cell.High - cell.Low) * (k + 0.5) / PointsPerCell))],
                [.. Counts.SelectMany(count => Enumerable.Repeat(count / Count / PointsPerCell, PointsPerCell))]);
        }
    }

    public ReadOnlyMemory<double> Series { get; }

    public int Count => Series.Length;

    /// <summary>Ascending, with zero if it occurs.</summary>
    public double[] Values { get; }

    public double[] Counts { get; }

    public bool IsPooled { get; }

    /// <summary>Whether there is at most one positive value.</summary>
    public bool IsConstant { get; }

    public double ZeroShare { get; }

    /// <summary>To a law or a process without an atom, a zero is a value below this.</summary>
    public double ZeroCell { get; }

    /// <summary>The step of coarsely rounded data; null for any other.</summary>
    public double? Tick { get; }

    /// <summary>What densities are fitted to: the positive values, or rounded ones spread over their cells.</summary>
    public Points Points { get; }

    /// <summary>For each value of the series, its place in <see cref="Values"/>.</summary>
    public int[] Places => field ??= FindPlaces();

    public static double Bic(double logLikelihood, int parameters, int count) => parameters * Math.Log(count) - 2 * logLikelihood * count;

    /// <summary>The times that are recorded as this value. It is the value alone unless that is zero or rounded.</summary>
    public (double Low, double High) Cell(double value) =>
        value == 0 ? (0, ZeroCell) : Tick is { } tick && tick > 1e-6 * value ? (value - tick / 2, value + tick / 2) : (value, value);

    /// <summary>The mean per value.</summary>
    public double LogLikelihood(Law law)
    {
        double sum = 0;
        for (int i = 0; i < Values.Length; i++)
        {
            var (low, high) = Cell(Values[i]);
            sum += Counts[i] * (
                law.IsDiscrete ? Math.Log(law.Atoms.Masses[Math.Max(0, law.Atoms.CountUpTo(Values[i] * (1 + Tie)) - 1)] / (Tick ?? 1))
                : low == high ? law.LogDensity(low)
                : Tick is { } tick ? LogProbability(law, low, high) - Math.Log(tick)
                : Math.Log(law.Cdf(0)));
        }

        return sum / Count;
    }

    /// <summary>The Kolmogorov-Smirnov distance; for rounded data, to the law rounded in the same way.</summary>
    public double Distance(Law law)
    {
        double[] before = new double[Values.Length + 1];
        for (int i = 0; i < Values.Length; i++)
        {
            before[i + 1] = before[i] + Counts[i] / Count;
        }

        double largest = 0;
        double Visit(int i)
        {
            var (low, high) = law.IsDiscrete ? (Values[i] * (1 - Tie), Values[i] * (1 + Tie)) : Tick is null ? (Values[i], Values[i]) : Cell(Values[i]);
            double upper = law.Cdf(high), lower = low == 0 ? 0 : low == high ? upper : law.Cdf(low);
            largest = Math.Max(largest, Math.Max(Math.Abs(upper - before[i + 1]), Math.Abs(lower - before[i])));
            return upper;
        }

        // Both functions rise, so their values at the ends of a stretch bound the distance within it.
        var stretches = new Queue<(int From, double AtFrom, int To, double AtTo)>([(0, Visit(0), Values.Length - 1, Visit(Values.Length - 1))]);
        while (stretches.TryDequeue(out var each))
        {
            if (each.To - each.From > 1 && Math.Max(each.AtTo - before[each.From + 1], before[each.To] - each.AtFrom) > largest)
            {
                int middle = (each.From + each.To) / 2;
                double atMiddle = Visit(middle);
                stretches.Enqueue((each.From, each.AtFrom, middle, atMiddle));
                stretches.Enqueue((middle, atMiddle, each.To, each.AtTo));
            }
        }

        return largest;
    }

    /// <summary>Hill's estimator on the largest √n positive values.</summary>
    public double? HillIndex()
    {
        double positives = Math.Round(Count * (1 - ZeroShare)), taken = 0, logs = 0;
        int i = Values.Length - 1;
        for (; positives >= 100 && taken + Counts[i] <= Math.Sqrt(positives); i--)
        {
            (taken, logs) = (taken + Counts[i], logs + Counts[i] * Math.Log(Values[i]));
        }

        return taken > 0 ? Math.Floor(Math.Sqrt(positives)) / (logs - taken * Math.Log(Values[i])) : null;
    }

    private static double LogProbability(Law law, double low, double high)
    {
        if (law.Cdf(high) is < 0.5 and var below)
        {
            return Math.Log(below - law.Cdf(low));
        }

        double beyond = law.LogSurvival(low);
        return double.IsFinite(beyond) ? beyond + Math.Log(-Elementary.ExpM1(law.LogSurvival(high) - beyond)) : beyond;
    }

    // Null if there are too many.
    private static (double[] Values, double[] Counts, double[] Tops)? Distinct(ReadOnlySpan<double> series)
    {
        Dictionary<double, int> seen = [];
        foreach (double value in series)
        {
            if (value > 0 && CollectionsMarshal.GetValueRefOrAddDefault(seen, value, out _)++ == 0 && seen.Count > MostValues)
            {
                return null;
            }
        }

        List<double> values = [], counts = [], tops = [];
        foreach (double value in seen.Keys.Order())
        {
            if (values.Count == 0 || value > values[^1] * (1 + Tie))
            {
                values.Add(value);
                counts.Add(0);
                tops.Add(0);
            }

            (counts[^1], tops[^1]) = (counts[^1] + seen[value], value);
        }

        return ([.. values], [.. counts], [.. tops]);
    }

    private int[] FindPlaces()
    {
        int[] places = new int[Count];
        var series = Series.Span;
        for (int i = 0; i < places.Length; i++)
        {
            int found = tops.AsSpan().BinarySearch(series[i]);
            places[i] = found < 0 ? ~found : found;
        }

        return places;
    }
}

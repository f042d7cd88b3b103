using Sojourn.Numerics;

namespace Sojourn.Fitting;

/// <summary>
/// The data as distinct values with counts, and the one likelihood by which all candidates are scored: a probability at an
/// atom and a density at any other value, or for coarsely rounded data the probability of the value's cell over the tick.
/// </summary>
internal sealed class Sample
{
    /// <summary>With more distinct values than this, they are pooled in as many bins.</summary>
    public const int MostValues = 1 << 15;

    /// <summary>With at most this many, the values themselves are a candidate.</summary>
    public const int FewValues = 64;

    // A value is common if it recurs this often and holds this share. It is a spike if it also has so many times its neighbours' counts.
    private const double CommonCount = 5, CommonShare = 0.03, SpikeHeight = 10;
    private const double Tie = Frequencies.Tie;
    private const int MostCells = 2000, PointsPerCell = 4;

    private readonly Frequencies table;
    private readonly bool[] isAtom;

    public Sample(ReadOnlyMemory<double> series, bool isGaps)
    {
        (Series, IsGaps, Mean) = (series, isGaps, Elementary.Sum(series.Span) / series.Length);
        var distinct = Frequencies.Distinct(series.Span, MostValues);
        var (values, counts, tops) = distinct ?? Frequencies.Pool(series.Span, [], MostValues);
        double zeros = Count - counts.Sum(), common = Math.Max(CommonCount, CommonShare * (Count - zeros));
        (IsPooled, IsConstant, ZeroShare) = (distinct is null, values.Length <= 1, zeros / Count);

        // Gaps have no spikes, since a Markovian process could not be scored on them.
        bool[] spikes = [.. counts.Select((count, i) =>
            !isGaps && values.Length > FewValues && count >= Math.Max(common, SpikeHeight * Math.Max(counts.ElementAtOrDefault(i - 1), counts.ElementAtOrDefault(i + 1))))];

        // Rounding shows in a common value, or in zeros that the next value up outnumbers.
        bool isRounded = !IsConstant && !IsPooled && values.Length <= MostCells
            && (counts.Where((_, i) => !spikes[i]).Any(count => count >= common) || (zeros > 0 && counts[0] >= Math.Max(CommonCount, zeros)));
        Tick = isRounded ? values.Select((value, i) => value - (i == 0 ? 0 : values[i - 1])).Min() : null;
        ZeroCell = (Tick ?? values.FirstOrDefault()) / 2;
        table = zeros > 0 ? new Frequencies([0, .. values], [zeros, .. counts], [0, .. tops]) : new Frequencies(values, counts, tops);
        isAtom = zeros > 0 ? [!isRounded, .. spikes] : spikes;
        Atoms = [.. Values.Zip(Counts, (value, count) => (value, count / Count)).Where((_, i) => isAtom[i])];

        var rest = Values.Zip(Counts).Where((_, i) => !isAtom[i]).ToList();
        int parts = isRounded ? PointsPerCell : 1;
        double total = parts * rest.Sum(each => each.Second);
        Points = new Points(
            [.. rest.Select(each => Cell(each.First)).SelectMany(cell => Enumerable.Range(0, parts).Select(k => cell.Low + (cell.High - cell.Low) * (k + 0.5) / parts))],
            [.. rest.SelectMany(each => Enumerable.Repeat(each.Second / total, parts))]);
    }

    public bool IsGaps { get; }

    public string Noun => IsGaps ? "gaps" : "durations";

    /// <summary>The values to which every law gives the share they have: zero, unless it comes of rounding, and spikes such as a time-out.</summary>
    public IReadOnlyList<(double Value, double Share)> Atoms { get; }

    public ReadOnlyMemory<double> Series { get; }

    public int Count => Series.Length;

    public double Mean { get; }

    /// <summary>Ascending, with zero if it occurs.</summary>
    public double[] Values => table.Values;

    public double[] Counts => table.Counts;

    public bool IsPooled { get; }

    /// <summary>Whether there is at most one positive value.</summary>
    public bool IsConstant { get; }

    public double ZeroShare { get; }

    /// <summary>To a law or a process without an atom, a zero is a value below this.</summary>
    public double ZeroCell { get; }

    /// <summary>The step of coarsely rounded data; null for any other.</summary>
    public double? Tick { get; }

    /// <summary>What densities are fitted to: the values that are not atoms, spread over their cells if they are rounded.</summary>
    public Points Points { get; }

    /// <summary>For each value of the series, its place in <see cref="Values"/>.</summary>
    public int[] Places => field ??= table.PlacesOf(Series.Span);

    public static double Bic(double logLikelihood, int parameters, int count) => parameters * Math.Log(count) - 2 * logLikelihood * count;

    /// <summary>The times that are recorded as this value. It is the value alone unless that is zero or rounded.</summary>
    public (double Low, double High) Cell(double value) =>
        value == 0 ? (0, ZeroCell) : Tick is { } tick && tick > 1e-6 * value ? (value - tick / 2, value + tick / 2) : (value, value);

    /// <summary>The law of a value, given that of one that is not an atom.</summary>
    public Law WithAtoms(Law law) => Atoms.Count == 0
        ? law
        : Law.Mixture([.. Atoms.Select(atom => atom.Share), 1 - Atoms.Sum(atom => atom.Share)], [.. Atoms.Select(atom => Law.Deterministic(atom.Value)), law]);

    /// <summary>The mean per value.</summary>
    public double LogLikelihood(Law law)
    {
        double sum = 0;
        for (int i = 0; i < Values.Length; i++)
        {
            var (low, high) = Cell(Values[i]);
            sum += Counts[i] * (
                IsPointMass(law, i) ? Math.Log(law.Atoms.Masses[Math.Max(0, law.Atoms.CountUpTo(Values[i] * (1 + Tie)) - 1)] / (Tick ?? 1))
                : low == high ? law.LogDensity(low)
                : LogProbability(law, low, high) - Math.Log(Tick ?? 1));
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
            var (low, high) = IsPointMass(law, i) ? (Values[i] * (1 - Tie), Values[i] * (1 + Tie)) : Cell(Values[i]);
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

    private bool IsPointMass(Law law, int i) => law.IsDiscrete || (isAtom[i] && (Tick is null || Cell(Values[i]).Low == Values[i]));

    private static double LogProbability(Law law, double low, double high)
    {
        if (law.Cdf(high) is var below && (below < 0.5 || low == 0))
        {
            return Math.Log(below - (low == 0 ? 0 : law.Cdf(low)));
        }

        double beyond = law.LogSurvival(low);
        return double.IsFinite(beyond) ? beyond + Math.Log(-Elementary.ExpM1(law.LogSurvival(high) - beyond)) : beyond;
    }
}

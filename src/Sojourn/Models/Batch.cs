using System.Numerics;
using Sojourn.Laws;
using Sojourn.Numerics;
using Sojourn.Parsing;

namespace Sojourn;

/// <summary>How many jobs arrive together: a law on 1, 2, …. Immutable; prints as a spec that <see cref="Parse"/> reads back.</summary>
public sealed class Batch : IEquatable<Batch>
{
    private Batch(double mean, DiscreteLaw? sizes) => (Mean, Sizes) = (mean, sizes);

    /// <summary>Jobs arrive one at a time.</summary>
    public static Batch One { get; } = new(1, DiscreteLaw.Of(new Atoms([1], [1])));

    /// <summary>The mean number of jobs in a batch.</summary>
    public double Mean { get; }

    internal bool IsSingle => Mean == 1;

    internal bool IsDeterministic => Sizes is { IsDeterministic: true };

    /// <summary>The sizes and their probabilities; null for a geometric batch.</summary>
    internal DiscreteLaw? Sizes { get; }

    /// <summary>For a geometric batch, the probability of one more job.</summary>
    internal double Continuation => (Mean - 1) / Mean;

    /// <summary>Always this many jobs.</summary>
    public static Batch Deterministic(int size) => Of([size], [1]);

    /// <summary>One of several sizes.</summary>
    public static Batch Discrete(IReadOnlyList<int> sizes, IReadOnlyList<double> probabilities) => Of([.. sizes.Select(size => (double)size)], probabilities);

    /// <summary>Geometric on 1, 2, ….</summary>
    public static Batch Geometric(double mean) => Require.Between(mean, 1, Limits.BatchSize / 100, "mean") == 1 ? One : new Batch(mean, null);

    /// <summary>Reads a whole number, <c>det(..)</c>, <c>discrete(values=[..],p=[..])</c> or <c>geometric(mean=..)</c>.</summary>
    public static Batch Parse(string spec)
    {
        SpecForm<Batch>[] forms =
        [
            new("det", "value", a => Of([a.Plain("value")], [1]), Bare: 1),
            new("discrete", "values,p", a => Of(a.Numbers("values", Dimension.Plain), a.Numbers("p", Dimension.Plain))),
            new("geometric", "mean", a => Geometric(a.Plain("mean"))),
        ];
        var parsed = SpecParser.Parse(spec);
        return parsed is Spec.Word { Text: [>= '0' and <= '9' or '-', ..] number }
            ? Of([Units.Parse(number, Dimension.Plain, "a batch size")], [1])
            : forms.Build(parsed, new SpecSource(spec, null), "a batch law");
    }

    /// <summary>The spec of this law.</summary>
    public override string ToString() => Sizes?.ToString() ?? $"geometric(mean={Spec.Number(Mean)})";

    /// <inheritdoc/>
    public bool Equals(Batch? other) => other?.ToString() == ToString();

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Batch);

    /// <inheritdoc/>
    public override int GetHashCode() => Mean.GetHashCode();

    /// <summary>P(X = size).</summary>
    internal double Probability(long size) => Sizes?.Atoms.MassAt(size) ?? (size < 1 ? 0 : Survival(size - 1) / Mean);

    /// <summary>P(X > size).</summary>
    internal double Survival(long size) => Sizes?.Survival(size) ?? (size < 1 ? 1 : Math.Pow(Continuation, size));

    /// <summary>E X(X − 1)…(X − order + 1).</summary>
    internal double FactorialMoment(int order) => Sizes is { } sizes
        ? sizes.Expect(x => Enumerable.Range(0, order).Aggregate(1.0, (product, i) => product * (x - i))).Value
        : Enumerable.Range(1, order).Aggregate(1.0, (product, i) => product * i * (i == 1 ? Mean : Mean - 1));

    /// <summary>1 − E (1 − u)^X, with full relative accuracy at small u. A geometric batch needs |1 − u| below 1/<see cref="Continuation"/>.</summary>
    internal Complex GeneratingComplement(Complex u) =>
        IsSingle || u == 1 ? u : Sizes?.TransformComplement(-Elementary.Log1P(-u)) ?? Mean * u / (1 + (Mean - 1) * u);

    /// <summary>E (1 + excess)^X − 1 for an excess of zero or more; infinite where the series diverges.</summary>
    internal double GeneratingExcess(double excess) =>
        double.IsPositiveInfinity(excess) || (Sizes is null && excess * (Mean - 1) >= 1) ? double.PositiveInfinity : -GeneratingComplement(-excess).Real;

    private static Batch Of(double[] sizes, IReadOnlyList<double> probabilities)
    {
        var law = DiscreteLaw.Of([.. sizes.Select(size => (double)Require.Whole(size, 1, Limits.BatchSize, "a batch size"))], probabilities);
        return new Batch(law.Mean, law);
    }
}

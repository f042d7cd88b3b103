using System.Globalization;
using Sojourn.Models;
using Sojourn.Parsing;

namespace Sojourn;

/// <summary>Something to ask about a queue: <c>quantity.statistic</c>, such as <c>sojourn.p99</c> or <c>wait.tail(20ms)</c>, or a scalar such as <c>loss</c>.</summary>
/// <remarks>Two figures are equal when they mean the same, however they are spelled.</remarks>
public sealed class Figure : IEquatable<Figure>
{
    private static readonly string[] StatisticNames = ["mean", "var", "p50", "p99", "tail(x)", "max", "decay", "index"];

    private Figure(string name, Quantity quantity, Statistic statistic, double threshold = 0, decimal percent = 0) =>
        (Name, Quantity, Statistic, Threshold, Percent) = (name, quantity, statistic, threshold, percent);

    /// <summary>The figure as it was spelled.</summary>
    public string Name { get; }

    internal Quantity Quantity { get; }

    internal Statistic Statistic { get; }

    /// <summary>The x of a tail: seconds, or a count.</summary>
    internal double Threshold { get; }

    /// <summary>The level of a percentile, exactly as written.</summary>
    internal decimal Percent { get; }

    /// <summary>The level of a percentile, as a probability.</summary>
    internal double Level => (double)(Percent / 100);

    /// <summary>1 − <see cref="Level"/>, without rounding.</summary>
    internal double UpperLevel => (double)(1 - Percent / 100);

    /// <summary>The highest moment that the statistic rests on: 1 for a mean, 2 for a variance, and otherwise 0.</summary>
    internal int MomentOrder => Statistic switch { Statistic.Mean => 1, Statistic.Variance => 2, _ => 0 };

    /// <summary>Reads a figure's name.</summary>
    public static implicit operator Figure(string name) => Parse(name);

    /// <summary>Reads a figure's name.</summary>
    /// <exception cref="InputException">There is no such figure; the message suggests one.</exception>
    public static Figure Parse(string name)
    {
        name = name.Trim();
        string[] parts = name.ToLowerInvariant().Split('.', 2, StringSplitOptions.TrimEntries);
        if (Quantities.Find(parts[0]) is not { } quantity)
        {
            string advice = parts is [['p', >= '0' and <= '9', ..] or "mean" or "var" or "max", ..] && name.Length < 20
                ? $"Did you mean 'sojourn.{Suggestion.Printable(name)}'?"
                : Suggestion.For(parts[0], Quantities.Names);
            throw SpecParser.ErrorAt(name, 0, $"{Suggestion.Quote(parts[0])} is not a quantity. {advice}");
        }

        InputException Wrong(string problem) => SpecParser.ErrorAt(name, Math.Min(name.Length, parts[0].Length + 1), problem);
        return (quantity.IsScalar(), parts) switch
        {
            (true, [_]) => new Figure(name, quantity, Statistic.Value),
            (true, _) => throw Wrong($"{parts[0]} is a single number and takes no statistic. Ask for '{parts[0]}'."),
            (_, [_]) => throw Wrong($"{parts[0]} needs a statistic, as in '{parts[0]}.mean' or '{parts[0]}.p99'."),
            (_, [_, "mean"]) => new Figure(name, quantity, Statistic.Mean),
            (_, [_, "var"]) => new Figure(name, quantity, Statistic.Variance),
            (_, [_, "max"]) => new Figure(name, quantity, Statistic.Maximum),
            (_, [_, "decay"]) => new Figure(name, quantity, Statistic.Decay),
            (_, [_, "index"]) => new Figure(name, quantity, Statistic.Index),
            (_, [_, "median"]) => throw Wrong($"The median is '{parts[0]}.p50'."),
            (_, [_, ['t', 'a', 'i', 'l', '(', .. var x, ')']]) => new Figure(name, quantity, Statistic.Tail, threshold: ReadThreshold(x, quantity)),
            (_, [_, ['p', .. var digits]]) when decimal.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal percent) =>
                percent is > 0 and < 100 ? new Figure(name, quantity, Statistic.Percentile, percent: percent) : throw Wrong("A percentile lies strictly between p0 and p100, as in p99 or p99.9."),
            _ => throw Wrong($"{Suggestion.Quote(parts[1])} is not a statistic. {Suggestion.For(parts[1], StatisticNames)}"),
        };
    }

    /// <inheritdoc/>
    public bool Equals(Figure? other) => other is not null && (Quantity, Statistic, Threshold, Percent) == (other.Quantity, other.Statistic, other.Threshold, other.Percent);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Figure);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Quantity, Statistic, Threshold, Percent);

    /// <summary>The figure as it was spelled.</summary>
    public override string ToString() => Name;

    internal static Figure Tail(Quantity quantity, double x) => new($"{quantity.Name()}.tail({Spec.Number(x)})", quantity, Statistic.Tail, threshold: x);

    /// <summary>The same statistic of another quantity.</summary>
    internal Figure Of(Quantity quantity) => new(quantity.Name() + Name[Name.IndexOf('.')..], quantity, Statistic, Threshold, Percent);

    private static double ReadThreshold(string text, Quantity quantity) =>
        Require.NonNegative(Units.Parse(text, quantity.IsTime() ? Dimension.Time : Dimension.Plain, $"The x of {quantity.Name()}.tail(x)"), "The x of tail(x)");
}

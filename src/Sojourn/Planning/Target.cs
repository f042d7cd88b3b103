using Sojourn.Models;
using Sojourn.Parsing;

namespace Sojourn;

/// <summary>A limit on a figure, such as <c>sojourn.p99&lt;=250ms</c> or <c>utilization&gt;=60%</c>.</summary>
public sealed record Target
{
    private Target(Figure figure, double limit, bool isUpperLimit, bool isStrict, string limitAsWritten) =>
        (Figure, Limit, IsUpperLimit, IsStrict, LimitAsWritten) = (figure, limit, isUpperLimit, isStrict, limitAsWritten);

    /// <summary>The figure that is limited.</summary>
    public Figure Figure { get; }

    /// <summary>The limit; a time is in seconds.</summary>
    public double Limit { get; }

    /// <summary>Whether the figure must stay below the limit, and not above it.</summary>
    public bool IsUpperLimit { get; }

    /// <summary>Whether the limit itself misses the target.</summary>
    public bool IsStrict { get; }

    private string LimitAsWritten { get; }

    /// <summary>Reads a target.</summary>
    public static implicit operator Target(string text) => Parse(text);

    /// <summary>Reads a figure, one of <c>&lt;=</c>, <c>&lt;</c>, <c>&gt;=</c> and <c>&gt;</c>, and a number, which may have a unit or be a percentage.</summary>
    /// <exception cref="InputException">The text is not a target.</exception>
    public static Target Parse(string text)
    {
        text = text.Replace("≤", "<=", StringComparison.Ordinal).Replace("≥", ">=", StringComparison.Ordinal);
        int sign = text.IndexOfAny(['<', '>']);
        Require.That(
            sign > 0 && text[sign - 1] != '=' && sign == text.LastIndexOfAny(['<', '>']),
            $"{Suggestion.Quote(text)} is not a target. Write a figure, one of <=, <, >= and >, and a limit, as in 'sojourn.p99<=250ms'. In a shell it needs the quotes.");
        var figure = Figure.Parse(text[..sign]);
        bool isStrict = !text.AsSpan(sign + 1).StartsWith('=');
        string written = text[(sign + (isStrict ? 1 : 2))..].Trim(), name = $"The limit of {figure}";
        double limit = Require.NonNegative(Units.Parse(written, DimensionOf(figure), name), name);
        Require.That(limit <= 1 || !IsShare(figure), $"{figure} is a share, so its limit is at most 1. For a percentage add a % sign.");
        return new Target(figure, limit, text[sign] == '<', isStrict, written);
    }

    /// <summary>Whether a value of the figure meets the target.</summary>
    public bool IsMetBy(double value) => value == Limit ? !IsStrict : IsUpperLimit ? value < Limit : value > Limit;

    /// <summary>The target, with its figure and limit as they were written.</summary>
    public override string ToString() => $"{Figure} {(IsUpperLimit ? '<' : '>')}{(IsStrict ? "" : "=")} {LimitAsWritten}";

    /// <summary>The same demand made of a tail, as p99 &lt;= x is tail(x) &lt;= 1%; null if there is none.</summary>
    internal Target? AsTail() => Figure.Statistic == Statistic.Percentile && IsUpperLimit != IsStrict
        ? new Target(Figure.Tail(Figure.Quantity, Limit), Figure.UpperLevel, IsUpperLimit, IsStrict, Spec.Number(Figure.UpperLevel))
        : null;

    internal static Dimension DimensionOf(Figure figure) => !figure.Quantity.IsTime() ? Dimension.Plain : figure.Statistic switch
    {
        Statistic.Mean or Statistic.Percentile or Statistic.Maximum => Dimension.Time,
        Statistic.Decay => Dimension.Rate,
        _ => Dimension.Plain,
    };

    internal static bool IsShare(Figure figure) => figure.Statistic == Statistic.Tail || figure.Quantity >= Quantity.Utilization;
}

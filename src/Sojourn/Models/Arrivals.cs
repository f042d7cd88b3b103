using Sojourn.Laws;
using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Parsing;

namespace Sojourn;

/// <summary>When jobs, or batches of jobs, arrive. Immutable; prints as a spec that <see cref="Parse"/> reads back.</summary>
public abstract class Arrivals : IEquatable<Arrivals>
{
    private protected Arrivals()
    {
    }

    /// <summary>Arrivals per second in the long run. A batch counts once.</summary>
    public abstract double Rate { get; }

    /// <summary>Whether the process is Poisson, however it was written.</summary>
    internal virtual bool IsPoisson => Gaps is { IsExponential: true };

    /// <summary>The law of the gaps, if they are independent.</summary>
    internal virtual Law? Gaps => null;

    /// <summary>The same process as a Markovian arrival process, if it is one.</summary>
    internal virtual MarkovianArrivals? AsMarkovian => Gaps?.AsPhaseType is { } gaps ? new MarkovianArrivals(gaps.Rates, Matrix.Outer(gaps.Exits, gaps.Initial)) : null;

    /// <summary>A Poisson process of so many arrivals per second.</summary>
    public static Arrivals Poisson(double rate) => new PoissonArrivals(rate);

    /// <summary>Independent gaps from one law.</summary>
    public static Arrivals Renewal(Law gaps) => new RenewalArrivals(gaps);

    /// <summary>A Markov-modulated Poisson process: a chain with this generator sets the rate.</summary>
    public static Arrivals Modulated(IReadOnlyList<double> rates, IReadOnlyList<IReadOnlyList<double>> generator) =>
        MarkovianArrivals.Modulated(rates, Require.Square(generator, "Q"));

    /// <summary>A Markovian arrival process: <paramref name="d0"/> holds the rates of moves without an arrival, <paramref name="d1"/> those with one.</summary>
    public static Arrivals Markovian(IReadOnlyList<IReadOnlyList<double>> d0, IReadOnlyList<IReadOnlyList<double>> d1) =>
        MarkovianArrivals.Of(Require.Square(d0, "D0"), Require.Square(d1, "D1"), "D0 + D1");

    /// <summary>Reads <c>poisson(..)</c>, <c>mmpp(..)</c>, <c>map(..)</c>, or a law of independent gaps as <see cref="Law.Parse"/> does.</summary>
    public static Arrivals Parse(string spec, Func<string, string?, IReadOnlyList<double>>? readSamples = null)
    {
        SpecForm<Arrivals>[] forms =
        [
            new("poisson", "rate", a => Poisson(a.PositiveRate("rate")), Bare: 1),
            new("mmpp", "rates,Q", a => Modulated(a.Numbers("rates", Dimension.Rate), a.RateMatrix("Q"))),
            new("map", "D0,D1", a => Markovian(a.RateMatrix("D0"), a.RateMatrix("D1"))),
            .. LawForms.All.Select(form => new SpecForm<Arrivals>(form.Name, form.Parameters, a => Renewal(form.Build(a)), form.Bare)),
        ];
        var (parsed, source) = (SpecParser.Parse(spec), new SpecSource(spec, readSamples));
        return parsed is Spec.Word { Text: [>= '0' and <= '9' or '.', ..] and { Length: < 40 } rate }
            ? throw source.ErrorAt(0, $"Expected an arrival process, not a number. For random arrivals at that rate write poisson(rate={Suggestion.Printable(rate)}).")
            : forms.Build(parsed, source, "an arrival process or a law");
    }

    /// <summary>The same process with time stretched so that it has this rate.</summary>
    public Arrivals WithRate(double rate)
    {
        Require.That(Rate is > 0 and < double.PositiveInfinity, "The arrivals have no rate to change: the mean gap is zero or infinite.");
        return Require.Positive(rate, "the arrival rate") == Rate ? this : AtRate(rate);
    }

    /// <summary>The spec of this process.</summary>
    public abstract override string ToString();

    /// <summary>Whether both are of the same kind and have the same parameters.</summary>
    public virtual bool Equals(Arrivals? other) => ReferenceEquals(this, other) || (other?.GetType() == GetType() && other.Rate == Rate && other.ToString() == ToString());

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) => Equals(obj as Arrivals);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => Rate.GetHashCode();

    private protected abstract Arrivals AtRate(double rate);
}

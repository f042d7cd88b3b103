using Sojourn.Laws;
using Sojourn.Parsing;

namespace Sojourn;

public abstract partial class Law
{
    /// <summary>Reads a spec such as <c>lognormal(median=12ms,p99=90ms)</c>.</summary>
    /// <param name="spec">The text.</param>
    /// <param name="readSamples">Reads the seconds in a file's column (null for the only one) for <c>empirical(file,column)</c>.</param>
    /// <exception cref="InputException">The spec is wrong; the message points at the place.</exception>
    public static Law Parse(string spec, Func<string, string?, IReadOnlyList<double>>? readSamples = null) =>
        LawForms.Build(SpecParser.Parse(spec), new SpecSource(spec, readSamples));

    /// <summary>The exponential law.</summary>
    public static Law Exponential(double mean) => new ExponentialLaw(mean);

    /// <summary>Always the same value.</summary>
    public static Law Deterministic(double value) => DiscreteLaw.Of([value], [1]);

    /// <summary>Uniform between two values.</summary>
    public static Law Uniform(double min, double max) => min == max ? Deterministic(min) : new UniformLaw(min, max);

    /// <summary>The sum of <paramref name="k"/> equal exponential phases, with this mean in all.</summary>
    public static Law Erlang(int k, double mean) => new GammaLaw(Require.Whole(k, 1, GammaLaw.LargestShape, "k"), mean);

    /// <summary>The gamma law.</summary>
    public static Law Gamma(double shape, double mean) => new GammaLaw(shape, mean);

    /// <summary>A mixture of exponential laws.</summary>
    public static Law HyperExponential(IReadOnlyList<double> probabilities, IReadOnlyList<double> means) =>
        new MixtureLaw(Require.Probabilities(probabilities, means.Count, "p", "means"), [.. means.Select(Exponential)]);

    /// <summary>Two exponential laws with balanced means, for a squared coefficient of variation of 1 or more.</summary>
    public static Law HyperExponential(double mean, double scv)
    {
        Require.Between(scv, 1, 1e12, "scv");
        double rare = 1 / ((scv + 1) * (1 + Math.Sqrt((scv - 1) / (scv + 1))));
        return HyperExponential([1 - rare, rare], [Require.Positive(mean, "mean") / (2 * (1 - rare)), mean / (2 * rare)]);
    }

    /// <summary>The lognormal law with this mean and coefficient of variation.</summary>
    public static Law LogNormal(double mean, double cv) => new LogNormalLaw(mean, cv);

    /// <summary>The Weibull law.</summary>
    public static Law Weibull(double shape, double mean) => new WeibullLaw(shape, mean);

    /// <summary>The Pareto law, with P(S > x) = (min/x)^shape, conditioned to lie below <paramref name="max"/>.</summary>
    public static Law Pareto(double shape, double min, double max = double.PositiveInfinity) => new ParetoLaw(shape, min, max);

    /// <summary>The Lomax law, with P(S > x) = (1 + x/scale)^(−shape).</summary>
    public static Law Lomax(double shape, double scale) => new LomaxLaw(shape, scale);

    /// <summary>The inverse Gaussian law, whose variance is mean³/shape.</summary>
    public static Law InverseGaussian(double mean, double shape) => new InverseGaussianLaw(mean, shape);

    /// <summary>The time to absorption of a Markov chain with these initial probabilities and this sub-generator.</summary>
    public static Law PhaseType(IReadOnlyList<double> initial, IReadOnlyList<IReadOnlyList<double>> rates) => PhaseTypeLaw.Of(initial, Require.Square(rates, "T"));

    /// <summary>Finitely many values.</summary>
    public static Law Discrete(IReadOnlyList<double> values, IReadOnlyList<double> probabilities) => DiscreteLaw.Of(values, probabilities);

    /// <summary>One of several laws, chosen at random.</summary>
    public static Law Mixture(IReadOnlyList<double> probabilities, IReadOnlyList<Law> laws) =>
        new MixtureLaw(Require.Probabilities(probabilities, laws.Count, "p", "laws"), [.. laws]);

    /// <summary>Each sample, with equal probability.</summary>
    public static Law Empirical(IEnumerable<double> samples) => EmpiricalLaw.Of(samples.ToArray());
}

using MathNet.Numerics;
using Sojourn.Numerics;
using Sojourn.Parsing;

namespace Sojourn.Laws;

/// <summary>Every way to write a law. A new law registers here.</summary>
internal static class LawForms
{
    public static readonly SpecForm<Law>[] All =
    [
        new("exp", "mean", a => Law.Exponential(a.Time("mean"))),
        new("exp", "rate", a => Law.Exponential(1 / a.PositiveRate("rate"))),
        new("det", "value", a => Law.Deterministic(a.Time("value")), Bare: 1),
        new("uniform", "min,max", a => Law.Uniform(a.Time("min"), a.Time("max"))),
        new("erlang", "k,mean", a => Law.Erlang(Phases(a), a.Time("mean"))),
        new("erlang", "k,rate", a => Law.Erlang(Phases(a), Phases(a) / a.PositiveRate("rate"))),
        new("gamma", "shape,mean", a => Law.Gamma(a.Plain("shape"), a.Time("mean"))),
        new("gamma", "shape,scale", a => Law.Gamma(a.Plain("shape"), a.Plain("shape") * a.PositiveTime("scale"))),
        new("gamma", "shape,rate", a => Law.Gamma(a.Plain("shape"), a.Plain("shape") / a.PositiveRate("rate"))),
        new("hyperexp", "p,means", a => Law.HyperExponential(a.Numbers("p", Dimension.Plain), a.Numbers("means", Dimension.Time))),
        new("hyperexp", "mean,scv", a => Law.HyperExponential(a.Time("mean"), a.Plain("scv"))),
        new("lognormal", "mean,cv", a => Law.LogNormal(a.Time("mean"), a.Plain("cv"))),
        new("lognormal", "mu,sigma", a => LogNormalLaw.FromLogs(a.Plain("mu"), a.Plain("sigma"))),
        new("lognormal", "median,p99", a => LogNormalFromQuantiles(a.PositiveTime("median"), a.PositiveTime("p99"))),
        new("weibull", "shape,mean", a => Law.Weibull(a.Plain("shape"), a.Time("mean"))),
        new("weibull", "shape,scale", a => Law.Weibull(a.Plain("shape"), a.PositiveTime("scale") * SpecialFunctions.Gamma(1 + 1 / a.Plain("shape")))),
        new("pareto", "shape,mean", a => Law.Pareto(a.Plain("shape"), a.PositiveTime("mean") * (ShapeWithMean(a, "min") - 1) / a.Plain("shape"))),
        new("pareto", "shape,min", a => Law.Pareto(a.Plain("shape"), a.Time("min"))),
        new("pareto", "shape,mean,max", a => ParetoLaw.WithMean(a.Plain("shape"), a.PositiveTime("mean"), a.PositiveTime("max"))),
        new("pareto", "shape,min,max", a => Law.Pareto(a.Plain("shape"), a.Time("min"), a.Time("max"))),
        new("lomax", "shape,mean", a => Law.Lomax(a.Plain("shape"), a.PositiveTime("mean") * (ShapeWithMean(a, "scale") - 1))),
        new("lomax", "shape,scale", a => Law.Lomax(a.Plain("shape"), a.Time("scale"))),
        new("invgauss", "mean,shape", a => Law.InverseGaussian(a.Time("mean"), a.Time("shape"))),
        new("ph", "alpha,T", a => Law.PhaseType(a.Numbers("alpha", Dimension.Plain), a.RateMatrix("T"))),
        new("discrete", "values,p", a => Law.Discrete(a.Numbers("values", Dimension.Time), a.Numbers("p", Dimension.Plain))),
        new("mix", "p,laws", a => Law.Mixture(a.Numbers("p", Dimension.Plain), [.. a.Items("laws").Select(law => Build(law, a.Source))])),
        new("empirical", "file", a => Empirical(a, column: null), Bare: 1),
        new("empirical", "file,column", a => Empirical(a, a.Text("column")), Bare: 1),
        new("empirical", "file,scale", a => Empirical(a, column: null).Scaled(a.Plain("scale")), Bare: 1),
        new("empirical", "file,column,scale", a => Empirical(a, a.Text("column")).Scaled(a.Plain("scale")), Bare: 1),
    ];

    public static Law Build(Spec spec, SpecSource source) => All.Build(spec, source, "a law");

    private static int Phases(SpecArguments arguments) => (int)Require.Whole(arguments.Plain("k"), 1, GammaLaw.LargestShape, "k");

    private static double ShapeWithMean(SpecArguments arguments, string alternative)
    {
        double shape = arguments.Plain("shape");
        Require.That(shape > 1, $"a shape of {Spec.Number(shape)} has no finite mean. Use a shape above 1, or give {alternative}= instead of mean=.");
        return shape;
    }

    private static LogNormalLaw LogNormalFromQuantiles(double median, double p99)
    {
        Require.That(p99 > median, "p99 must be larger than median.");
        return LogNormalLaw.FromLogs(Math.Log(median), Math.Log(p99 / median) / Gaussian.UpperQuantile(0.01));
    }

    private static EmpiricalLaw Empirical(SpecArguments arguments, string? column)
    {
        var read = arguments.Source.ReadSamples ?? throw new InputException("no way to read files was given. Pass readSamples to Parse, or use Law.Empirical.");
        string file = arguments.Text("file");
        return EmpiricalLaw.Of(read(file, column).ToArray(), $"file={Spec.Quoted(file)}{(column is null ? "" : $",column={Spec.Quoted(column)}")}");
    }
}

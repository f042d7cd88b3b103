using System.Numerics;
using Sojourn.Numerics;
using Sojourn.Parsing;

namespace Sojourn.Laws;

/// <summary>One of several laws at random; hyperexponential when they are all exponential.</summary>
internal sealed class MixtureLaw : Law
{
    public MixtureLaw(double[] probabilities, Law[] laws)
    {
        Parts = [.. probabilities.Zip(laws).Where(part => part.First > 0)];
        IsDiscrete = Parts.All(part => part.Law.IsDiscrete);
    }

    public (double Weight, Law Law)[] Parts { get; }

    public override double Mean => Average(law => law.Mean);

    public override double Variance => Mean is var mean && double.IsFinite(mean) ? Average(law => law.Variance + Math.Pow(law.Mean - mean, 2)) : double.PositiveInfinity;

    public override double Minimum => Parts.Min(part => part.Law.Minimum);

    public override double Maximum => Parts.Max(part => part.Law.Maximum);

    internal override double DecayRate => Parts.Min(part => part.Law.DecayRate);

    internal override double TailIndex => Parts.Min(part => part.Law.TailIndex);

    internal override double OriginIndex => Parts.Min(part => part.Law.OriginIndex);

    internal override bool IsDiscrete { get; }

    internal override bool IsExponential => Parts.All(part => part.Law.IsExponential && part.Law.Mean == Parts[0].Law.Mean);

    internal override Atoms Atoms => field ??= Atoms.Merge(
        [.. Parts.SelectMany(part => part.Law.Atoms.Values)],
        [.. Parts.SelectMany(part => part.Law.Atoms.Masses.Select(mass => mass * part.Weight))]);

    internal override PhaseTypeLaw? AsPhaseType => field ??= PhaseTypeLaw.Mix(Parts);

    internal override double[] Kinks => [.. Parts.SelectMany(part => part.Law.Kinks).Distinct().Order()];

    internal override double[] Landmarks => field ??= [.. Parts.SelectMany(part => part.Law.Landmarks).Distinct().Order()];

    public override double Survival(double x) => Math.Min(1, Average(law => law.Survival(x)));

    public override double Cdf(double x) => Math.Min(1, Average(law => law.Cdf(x)));

    public override string ToString() => Parts.All(part => part.Law is ExponentialLaw)
        ? $"hyperexp(p={Spec.Numbers(Parts.Select(part => part.Weight))},means={Spec.Numbers(Parts.Select(part => part.Law.Mean))})"
        : $"mix(p={Spec.Numbers(Parts.Select(part => part.Weight))},laws=[{string.Join(',', Parts.Select(part => part.Law))}])";

    internal override double LogDensity(double x) => LogAverage(law => law.LogDensity(x));

    internal override double LogSurvival(double x) => Math.Min(0, LogAverage(law => law.LogSurvival(x)));

    internal override double MomentBelow(int order, double x) => Average(law => law.MomentBelow(order, x));

    internal override double MomentAbove(int order, double x) => Average(law => law.MomentAbove(order, x));

    internal override Complex Transform(Complex s) => Average(law => law.Transform(s));

    internal override Complex TransformComplement(Complex s) => Average(law => law.TransformComplement(s));

    internal override bool DivergesAt(double s) => Parts.Any(part => part.Law.DivergesAt(s));

    internal override double Inverse(double p, double q)
    {
        // The root finder stops within a few ulps; an atom or the end of a piece that close is the exact answer.
        double x = base.Inverse(p, q * (1 + 1e-15)), slack = x * 2e-15;
        int index = Atoms.CountUpTo(x + slack) - 1;
        return index >= 0 && Atoms.Values[index] >= x - slack ? Atoms.Values[index] : Math.Clamp(x, Minimum, Maximum);
    }

    private protected override Law Stretch(double factor) => new MixtureLaw([.. Parts.Select(part => part.Weight)], [.. Parts.Select(part => part.Law.Scaled(factor))]);

    private T Average<T>(Func<Law, T> of)
        where T : INumberBase<T>
    {
        T sum = T.Zero;
        foreach (var (weight, law) in Parts)
        {
            sum += T.CreateTruncating(weight) * of(law);
        }

        return sum;
    }

    private double LogAverage(Func<Law, double> logOf) =>
        Parts.Aggregate(double.NegativeInfinity, (sum, part) => Elementary.LogAddExp(sum, Math.Log(part.Weight) + logOf(part.Law)));
}

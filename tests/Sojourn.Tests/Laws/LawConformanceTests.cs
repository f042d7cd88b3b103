using System.Numerics;
using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Tests.Laws;

/// <summary>Each law's closed forms against quadrature of its own density, which shares no code with them.</summary>
public class LawConformanceTests
{
    // Quadrature aims at 1e-12; a narrow law turns one ulp of x into up to 1e-11 of its density.
    private const double Tolerance = 1e-10;

    public static TheoryData<string> Specs => LawCatalog.Specs;

    [Theory, MemberData(nameof(Specs))]
    public void PrintsAsASpecThatParsesBackToItself(string spec)
    {
        var law = LawCatalog.Parse(spec);
        Assert.Equal(law, LawCatalog.Parse(law.ToString()));
        Assert.Equal(law.Scaled(0.3), LawCatalog.Parse(law.Scaled(0.3).ToString()));
    }

    [Theory, MemberData(nameof(Specs))]
    public void BothTailsAreIntegralsOfTheDensity(string spec)
    {
        var law = LawCatalog.Parse(spec);
        Close.Relative(1, law.Expect(_ => 1).Value, Tolerance);
        foreach (double x in Points(law))
        {
            Close.Relative(law.Expect(_ => 1, from: x).Value, law.Survival(x), Tolerance, $"survival at {x}");
            Close.Relative(law.Expect(_ => 1, to: x).Value, law.Cdf(x), Tolerance, $"cdf at {x}");
        }

        Assert.Equal((1, 0, 0), (law.Survival(-1), law.Cdf(-1), law.Density(-1)));
        Assert.Equal((0, 1), (law.Survival(double.PositiveInfinity), law.Cdf(double.PositiveInfinity)));
    }

    [Theory, MemberData(nameof(Specs))]
    public void QuantilesInvertBothTails(string spec)
    {
        var law = LawCatalog.Parse(spec);
        foreach (double level in new[] { 1e-200, 1e-15, 1e-3, 0.25, 0.45 })
        {
            double low = law.Quantile(level), high = law.UpperQuantile(level);
            Assert.True(law.Cdf(low * (1 + 1e-12) + 1e-300) >= level * (1 - 1e-12), $"{low} is too low for {level}");
            Assert.True(low < 1e-300 || law.Cdf(low * (1 - 1e-12)) < level, $"{low} is too high for {level}");
            Assert.True(law.Survival(high * (1 + 1e-12)) <= level * (1 + 1e-12), $"{high} is too low for upper {level}");
            Assert.True(high == 0 || law.Survival(high * (1 - 1e-12)) > level, $"{high} is too high for upper {level}");
        }
    }

    [Theory, MemberData(nameof(Specs))]
    public void MomentsAreIntegralsOfTheDensity(string spec)
    {
        var law = LawCatalog.Parse(spec);
        for (int order = 1; order <= 3; order++)
        {
            double x = law.Quantile(0.9);
            Close.Relative(law.Expect(s => Math.Pow(s, order), to: x).Value, law.MomentBelow(order, x), Tolerance, $"order {order} below");
            if (order >= law.TailIndex)
            {
                Assert.Equal(double.PositiveInfinity, law.Moment(order));
                continue;
            }

            Close.Relative(law.ExpectExp(s => order * Math.Log(s), from: x).Value, law.MomentAbove(order, x), Tolerance, $"order {order} above");
            Close.Relative(law.Moment(order), law.MomentBelow(order, x) + law.MomentAbove(order, x), Tolerance);
        }

        Close.Relative(law.Moment(1), law.Mean, 1e-14);
        Close.Relative(law.Moment(2), law.Variance + law.Mean * law.Mean, 1e-13);
    }

    [Theory, MemberData(nameof(Specs))]
    public void TransformsKeepTheirDigitsAtEveryScale(string spec)
    {
        var law = LawCatalog.Parse(spec);
        double unit = 1 / Math.Max(law.Quantile(0.9), 1e-20);
        foreach (double s in new[] { 1e-100 * unit, 1e-12 * unit, 1e-3 * unit, unit, 100 * unit })
        {
            Close.Relative(law.Expect(x => Math.Exp(-s * x), hints: [1 / s]).Value, law.Transform(s), Tolerance, $"transform at {s}");
            Close.Relative(law.ExpectExp(x => Math.Log(-Elementary.ExpM1(-s * x)), hints: [1 / s]).Value, law.TransformComplement(s), Tolerance, $"complement at {s}");
        }

        double growth = Math.Min(law.DecayRate / 2, unit);
        if (growth > 0)
        {
            Close.Relative(law.ExpectExp(x => growth * x).Value, law.Transform(-growth), Tolerance, "generating function");
            Close.Relative(1 - law.Transform(-growth), law.TransformComplement(-growth), Tolerance, "its complement");
        }

        Assert.True(law.DecayRate == double.PositiveInfinity || law.Transform(-1.01 * law.DecayRate - 1e-9) == double.PositiveInfinity);
    }

    [Theory, MemberData(nameof(Specs))]
    public void TransformsHoldOffTheRealAxis(string spec)
    {
        var law = LawCatalog.Parse(spec);
        double unit = 1 / Math.Max(law.Quantile(0.9), 1e-20);
        foreach (var s in new[] { new Complex(0.5, 3) * unit, new Complex(2, -40) * unit, new Complex(0.01, 0.2) * unit })
        {
            double[] hints = [.. Enumerable.Range(1, 400).Select(i => i * 0.1 / s.Real)];
            var expected = new Complex(
                law.Expect(x => Math.Exp(-s.Real * x) * Math.Cos(s.Imaginary * x), to: 50 / s.Real, hints: hints).Value,
                law.Expect(x => -Math.Exp(-s.Real * x) * Math.Sin(s.Imaginary * x), to: 50 / s.Real, hints: hints).Value);
            Assert.InRange((expected - law.Transform(s)).Magnitude, 0, 1e-11);
            Assert.InRange((1 - expected - law.TransformComplement(s)).Magnitude, 0, 1e-11);
        }
    }

    [Theory, MemberData(nameof(Specs))]
    public void ScalingAndPhaseTypeFormsKeepTheLaw(string spec)
    {
        var law = LawCatalog.Parse(spec);
        foreach (double x in Points(law))
        {
            Close.Relative(law.Survival(x), law.Scaled(4).Survival(4 * x), Tolerance);
            Close.Relative(law.Survival(x), (law.AsPhaseType ?? law).Survival(x), Tolerance);
            Close.Relative(law.Cdf(x), (law.AsPhaseType ?? law).Cdf(x), Tolerance);
        }
    }

    // A bounded law has no deep tail that a double could resolve.
    private static IEnumerable<double> Points(Law law) =>
        new[] { law.Quantile(law.Minimum > 0 ? 1e-3 : 1e-20), law.Quantile(0.35), law.Quantile(0.8), law.UpperQuantile(double.IsFinite(law.Maximum) ? 1e-3 : 1e-100) }
            .Where(x => x > 1e-250 || law.IsDiscrete);
}

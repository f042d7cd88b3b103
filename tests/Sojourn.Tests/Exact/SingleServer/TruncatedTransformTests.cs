using System.Numerics;
using Sojourn.Exact.SingleServer;
using Sojourn.Numerics;

namespace Sojourn.Tests.Exact.SingleServer;

public class TruncatedTransformTests
{
    [Theory, InlineData(1e-9, 1e-8), InlineData(2, 0), InlineData(0.5, 30), InlineData(0.01, 1e5), InlineData(-3, 700)]
    public void MatchesTheExponentialLawAtAnyFrequency(double real, double imaginary)
    {
        var z = new Complex(real, imaginary);
        var expected = (-z * Elementary.ExpM1(-3.0) + Math.Exp(-3) * Elementary.ExpM1(-3 * z)) / (1 + z);
        Assert.InRange((new TruncatedTransform(Law.Exponential(1), 3).Complement(z) / expected - 1).Magnitude, 0, 1e-13);
    }

    [Theory]
    [InlineData("gamma(shape=0.1,mean=1)"), InlineData("lognormal(mean=1,cv=2)"), InlineData("lognormal(mean=1,cv=0.01)"), InlineData("weibull(shape=0.4,mean=1)")]
    [InlineData("weibull(shape=3,mean=1)"), InlineData("lomax(shape=2.5,mean=1)"), InlineData("pareto(shape=0.7,min=1,max=50)"), InlineData("pareto(shape=1.5,min=1,max=1e3)")]
    public void AgreesWithTheLawsOwnTransformWhenNothingIsCut(string spec)
    {
        var law = Law.Parse(spec);
        var truncated = new TruncatedTransform(law, 1e12);
        foreach (var z in new[] { new Complex(1e-4, 1e-3), new Complex(0.1, -2), new Complex(1, 300) })
        {
            // Both are good to a few roundings of the phase, which reaches 300 radians.
            Assert.InRange((truncated.Complement(z) / law.TransformComplement(z) - 1).Magnitude, 0, 1e-12);
        }
    }
}

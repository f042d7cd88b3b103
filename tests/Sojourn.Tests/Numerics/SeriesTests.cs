using Sojourn.Numerics;

namespace Sojourn.Tests.Numerics;

public class SeriesTests
{
    private const int Count = 600;

    [Fact]
    public void TransformIsWithinItsStatedErrorOfTheDefinition()
    {
        var (fft, random) = (new Fft(256), new Random(1));
        double[] input = [.. Enumerable.Range(0, 256).Select(_ => random.NextDouble())], real = [.. input], imaginary = new double[256];
        fft.Forward(real, imaginary);
        double squares = 0;
        for (int i = 0; i < 256; i++)
        {
            int frequency = Enumerable.Range(0, 8).Sum(bit => ((i >> bit) & 1) << (7 - bit));
            double Part(Func<double, double> wave) => Elementary.Sum([.. input.Select((x, k) => x * wave(-(k * frequency % 256) / 128.0))]);
            squares += Math.Pow(real[i] - Part(double.CosPi), 2) + Math.Pow(imaginary[i] - Part(double.SinPi), 2);
            Assert.Equal(imaginary[i], -imaginary[Fft.Mirror(i)], 1e-12);
        }

        Assert.InRange(Math.Sqrt(squares / (256 * input.Sum(x => x * x))), 0, fft.RelativeError);
    }

    [Fact]
    public void ProductOfGeometricSeriesKeepsItsFarEnd()
    {
        double[] geometric = Terms(k => Math.Pow(0.8, k));
        AssertEncloses(k => (k + 1) * Math.Pow(0.8, k), side => Series.Multiply(geometric, geometric, side, Series.Levelling(geometric)));
    }

    [Fact]
    public void ExponentialOfALogarithmIsGeometric() => AssertEncloses(_ => 1, side => Series.Exp(Terms(k => k == 0 ? 0 : 1.0 / k), side));

    [Fact]
    public void PowerOfAGeometricLawIsNegativeBinomial() =>
        AssertEncloses(k => (k + 1) * (k + 2) / 2 * 1e-6 * Math.Pow(0.99, k), side => Series.Power(Terms(k => 0.01 * Math.Pow(0.99, k)), 3, 0, side));

    [Fact]
    public void GeometricSumOfGeometricStepsIsGeometric() =>
        AssertEncloses(k => 0.5 * Math.Pow(0.9, k), side => Series.GeometricSumTail(Terms(k => 0.5 * Math.Pow(0.8, k)), side));

    [Theory]
    [InlineData(new[] { 0.1, 0.25, 1.0 / 3 }, 1.0 / 60)]
    [InlineData(new[] { 0, 6e-3, 9e-3 }, 3e-3)]
    [InlineData(new[] { 1, Math.PI }, double.NaN)]
    public void CommonUnitIsFoundAsWritten(double[] values, double expected) => Assert.Equal(expected, CommonUnit.Of(values, 1_000_000) ?? double.NaN, 1e-17);

    private static double[] Terms(Func<int, double> term) => [.. Enumerable.Range(0, Count).Select(term)];

    // The expected terms are powers, good to 1e-13; the bounds are meant to be far tighter than any precision that can be asked.
    private static void AssertEncloses(Func<int, double> expected, Func<Side, double[]> bound)
    {
        var (lower, upper) = (bound(Side.Lower), bound(Side.Upper));
        for (int k = 0; k < Count; k++)
        {
            Assert.InRange(lower[k], expected(k) * (1 - 1e-5), expected(k) * (1 + 1e-13));
            Assert.InRange(upper[k], expected(k) * (1 - 1e-13), expected(k) * (1 + 1e-5));
        }
    }
}

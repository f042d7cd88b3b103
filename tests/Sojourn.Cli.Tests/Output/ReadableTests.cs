using System.Globalization;

namespace Sojourn.Cli.Tests.Output;

public sealed class ReadableTests
{
    private const double Infinity = double.PositiveInfinity;

    [Theory]
    [InlineData(0, "0 s")]
    [InlineData(3.21e-8, "32.1 ns")]
    [InlineData(0.000456789, "456.8 µs")]
    [InlineData(0.25, "250 ms")]
    [InlineData(46.051701859, "46.05 s")]
    [InlineData(828, "13.8 min")]
    [InlineData(18000, "5 h")]
    [InlineData(8.64e7, "1000 d")]
    [InlineData(1.17e10, "370.8 yr")]
    [InlineData(3.15576e19, "1e12 yr")]
    [InlineData(Infinity, "infinite")]
    public void ATimeGetsAUnitThatSuitsIt(double seconds, string expected) => Assert.Equal(expected, Readable.Number(seconds, Unit.Seconds));

    [Theory]
    [InlineData(123456, "123456")]
    [InlineData(0.7999999999999999, "0.8")]
    [InlineData(0.99999, "0.99999")]
    [InlineData(-0.0123456, "-0.01235")]
    [InlineData(1.23456e-9, "1.235e-9")]
    [InlineData(9.99996e-9, "1e-8")]
    [InlineData(1e-300, "1e-300")]
    public void APlainNumberKeepsFourDigitsAndItsWholePart(double value, string expected) => Assert.Equal(expected, Readable.Number(value));

    [Fact]
    public void VariancesAndRatesHaveTheirOwnUnits() =>
        Assert.Equal(
            ["400 ms²", "400/s", "3.6/h"],
            [Readable.Number(0.0004, Unit.SquareSeconds), Readable.Number(400, Unit.PerSecond), Readable.Number(0.001, Unit.PerSecond)]);

    [Theory]
    [InlineData(Method.Simulation, 9.98765, 9.91065, 10.06465, "9.99 ±0.08")]
    [InlineData(Method.Simulation, 46.123, 46.0, 46.25, "46.12 ±0.13")]
    [InlineData(Method.Simulation, 12345, 12000, 12690, "12300 ±400")]
    [InlineData(Method.Simulation, 1.234e-10, 1.174e-10, 1.294e-10, "(1.23 ±0.06)e-10")]
    [InlineData(Method.Simulation, 20, 9, 48, "9 to 48")]
    [InlineData(Method.Simulation, 20, -9, 48, "20 ±30")]
    [InlineData(Method.Simulation, 1, 1 - 1e-12, 1 + 1e-12, "1.0000000 ±0.0000001")]
    [InlineData(Method.Simulation, 43, 43, 43, "43 ±0")]
    [InlineData(Method.Simulation, 0, 0, 3.04e-7, "0 to 3.1e-7")]
    [InlineData(Method.Simulation, 5, 4.567, Infinity, "≥ 4.56")]
    [InlineData(Method.Bound, 2.5, 2.4871, 2.5111, "2.48 to 2.52")]
    [InlineData(Method.Bound, Infinity, 0.25, Infinity, "≥ 0.25")]
    [InlineData(Method.Exact, 3.14159, 3.14158, 3.1416, "3.142")]
    [InlineData(Method.Exact, 3.14159, 3.13, 3.15, "3.1")]
    [InlineData(Method.Exact, 1e-17, 0, 2e-16, "0 to 2e-16")]
    [InlineData(Method.Exact, 1e-17, -2e-16, 2e-16, "≈0")]
    [InlineData(Method.Exact, Infinity, Infinity, Infinity, "infinite")]
    [InlineData(Method.Replay, 17, 17, 17, "17")]
    [InlineData(Method.Unknown, double.NaN, double.NaN, double.NaN, "?")]
    public void AnAnswerShowsNoMoreDigitsThanItsIntervalSupports(Method method, double value, double low, double high, string expected) =>
        Assert.Equal(expected, Readable.Answer(new Answer(value, low, high, method, "")));

    [Fact]
    public void AShownBracketHoldsTheTrueOne()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            double low = Math.Pow(10, random.Next(-30, 30) + random.NextDouble()), high = low * (1 + Math.Pow(10, 6 - 18 * random.NextDouble()));
            double[] ends = [.. Readable.Answer(new Answer(low, low, high, Method.Bound, "")).Split(" to ").Select(end => double.Parse(end, CultureInfo.InvariantCulture))];

            // The digits are cut from a 15-digit decimal.
            Assert.True(ends[0] <= low * (1 + 1e-14) && ends[1] >= high * (1 - 1e-14), $"{low} to {high}");
        }
    }

    [Fact]
    public void AnyIntervalOfAnyScaleIsWrittenBriefly()
    {
        var random = new Random(1);
        double[] edges = [0, 1, Infinity, -Infinity, double.Epsilon, double.MaxValue];
        double Number() => random.Next(3) switch { 0 => Math.Pow(10, 308 - 632 * random.NextDouble()), 1 => 4 * random.NextDouble() - 2, _ => edges[random.Next(edges.Length)] };
        for (int trial = 0; trial < 20_000; trial++)
        {
            double[] ends = [.. new[] { Number(), Number(), Number() }.Order()];
            var answer = new Answer(ends[1], ends[0], ends[2], (Method)random.Next(1, 5), "");
            Assert.InRange(Readable.Answer(answer, (Unit)random.Next(4)).Length, 1, 50);
        }
    }
}

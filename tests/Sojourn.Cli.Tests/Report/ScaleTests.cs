using Sojourn.Cli.Report.Drawing;

namespace Sojourn.Cli.Tests.Report;

public sealed class ScaleTests
{
    [Theory]
    [InlineData(0, 0.37, false, "t (ms)", "0 100 200 300 400")]
    [InlineData(0.012, 0.4, true, "t (ms)", "10 20 50 100 200 500")]
    [InlineData(1e-5, 1e9, true, "t (s)", "10⁻⁶ 10⁻⁴ 10⁻² 1 10² 10⁴ 10⁶ 10⁸ 10¹⁰")]
    [InlineData(-3, 3, false, "t (s)", "−3 −2 −1 0 1 2 3")]
    public void TicksAreRoundNumbersOfAFittingUnit(double least, double most, bool isLog, string title, string labels)
    {
        var scale = new Scale(new ChartAxis("t", Unit.Seconds, isLog), [least, most], rounds: true);
        Assert.Equal((title, labels), (scale.Title, string.Join(' ', scale.Ticks.Select(tick => tick.Label))));
    }

    [Fact]
    public void AnyValuesLieOnTheAxisBetweenDistinctTicks()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            double least = Math.Pow(10, 200 * random.NextDouble() - 100), most = least * (1 + Math.Pow(10, 40 * random.NextDouble() - 20));
            var scale = new Scale(new ChartAxis("x", (Unit)random.Next(4), IsLog: trial % 2 == 0), [least, most], rounds: true);
            Assert.All([least, most], value => Assert.InRange(scale.Share(value), -1e-6, 1 + 1e-6));
            Assert.InRange(scale.Ticks.Count, 2, 11);
            Assert.Distinct(scale.Ticks.Select(tick => tick.Label));
        }
    }
}

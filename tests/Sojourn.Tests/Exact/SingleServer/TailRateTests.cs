namespace Sojourn.Tests.Exact.SingleServer;

public class TailRateTests
{
    private const string ThreeSizes = "discrete(values=[0.5,1,2],p=[0.3,0.3,0.4])";

    [Theory, InlineData("lcfs"), InlineData("random"), InlineData("sjf"), InlineData("srpt"), InlineData("ps"), InlineData("fb"), InlineData("lcfs-resume")]
    public void AllButFcfsDecayLikeTheBusyPeriodOfExponentialService(string discipline) =>
        Mg1.Brackets(Math.Pow(1 - Math.Sqrt(0.8), 2), new Mg1("exp(mean=1)", 0.8, discipline)["sojourn.decay"]);

    [Fact]
    public void FcfsDecaysAtTheAbscissaWhenThereIsNoRoot()
    {
        var queue = new Mg1("invgauss(mean=1,shape=0.2)", 0.3);
        Mg1.Brackets(0.1, queue["sojourn.decay"]);
        Mg1.Brackets(0.0461080134157, queue["busy.decay"]);
    }

    [Theory]
    [InlineData("exp(mean=1)", "fb", 2.0), InlineData("exp(mean=1)", "srpt", 2.0), InlineData("exp(mean=1)", "sjf", 0.1), InlineData("exp(mean=1)", "ps", 2.0)]
    [InlineData("exp(mean=1)", "ps", 0.1), InlineData("discrete(values=[1,2],p=[0.3,0.7])", "srpt", null), InlineData(ThreeSizes, "sjf", 1.0), InlineData("uniform(min=0,max=2)", "fb", null)]
    public void TheDeepTailFallsAtTheStatedRate(string service, string discipline, double? size)
    {
        var queue = new Mg1(service, 0.5, discipline, size);
        double decay = queue["sojourn.decay"].Value;

        // A power of t in front of the exponential, t^(−5/2) at most, shifts the slope between these depths by up to 2%.
        Close.Relative(1, Math.Log(queue.Tail("sojourn", 100 / decay).Value / queue.Tail("sojourn", 200 / decay).Value) / 100, 0.02);
    }

    [Theory]
    [InlineData("fcfs", null, 1.5), InlineData("lcfs", null, 1.5), InlineData("random", null, 1.5), InlineData("sjf", null, 1.5), InlineData("sjf", 1.0, 1.5)]
    [InlineData("ps", null, 2.5), InlineData("fb", null, 2.5), InlineData("srpt", null, 2.5), InlineData("lcfs-resume", null, 2.5), InlineData("lcfs-resume", 1.0, 2.5)]
    public void PreemptionKeepsThePowerOfTheServiceTail(string discipline, double? size, double index)
    {
        var queue = new Mg1("lomax(shape=2.5,mean=1)", 0.5, discipline, size);
        Mg1.Brackets(index, queue["sojourn.index"]);
        Assert.Equal(0, queue["sojourn.decay"].Value);
    }

    [Fact]
    public void OneSizeUnderFbHasALightTailWhateverTheLaw()
    {
        var queue = new Mg1("pareto(shape=1.5,mean=1)", 0.8, "fb", 2);
        Assert.Equal(double.PositiveInfinity, queue["sojourn.index"].Value);
        Assert.InRange(queue["sojourn.decay"].Value, 0.01, 1);
    }

    [Theory, InlineData("uniform(min=0,max=2)", "ps"), InlineData("erlang(k=2,mean=1)", "random")]
    public void NoRateIsGivenOutsideATheorem(string service, string discipline) => Assert.Null(new Mg1(service, 0.8, discipline).Try("sojourn.decay"));
}

using Sojourn.Exact.Fcfs;
using Sojourn.Numerics;

namespace Sojourn.Tests.Exact.Fcfs;

public class RenewalQueueTests
{
    [Fact]
    public void OneServerFollowsItsRoot()
    {
        double root = 0.5;
        for (int i = 0; i < 1000; i++)
        {
            root = (1 - Math.Exp(-2.5 * (1 - root))) / (2.5 * (1 - root));
        }

        var queue = Queues.Of("uniform(min=0,max=2.5)", "exp(mean=1)").Solver(RenewalQueue.For);
        queue.Gives("wait.mean", root / (1 - root), 1e-14);
        queue.Gives("sojourn.p99", Math.Log(100) / (1 - root), 1e-14);
        queue.Gives("seen.tail(3)", Math.Pow(root, 4), 1e-14);
        queue.Gives("jobs.tail(3)", 0.8 * Math.Pow(root, 3), 1e-14);
        queue.Gives("virtual-wait.tail(2)", 0.8 * Math.Exp(-2 * (1 - root)), 1e-14);
    }

    // The references are Takács's alternating sums in 600-digit arithmetic.
    [Theory]
    [InlineData("det(0.003125)", 400, "wait.tail(0)", 3.4759293698860018e-10)]
    [InlineData("det(0.003125)", 400, "seen.tail(300)", 0.93423326289637587)]
    [InlineData("det(0.003125)", 400, "seen.tail(340)", 0.049164473502009053)]
    [InlineData("det(0.003125)", 400, "seen.tail(390)", 1.9892867447467335e-08)]
    [InlineData("det(60)", 3, "wait.tail(0)", 4.5080270656067418e-157)]
    [InlineData("det(60)", 3, "seen.tail(0)", 8.75651076269652e-27)]
    [InlineData("det(60)", 3, "seen.tail(1)", 6.7141842882115936e-79)]
    public void FixedGapsAgreeWithHighPrecisionSums(string gaps, int servers, string figure, double truth) =>
        Queues.Of(gaps, "exp(mean=1)", servers).Solver(RenewalQueue.For).Gives(figure, truth);

    // Unlimited servers see binomial moments ∏ φ(i)/(1 − φ(i)), whatever the gaps.
    [Theory]
    [InlineData("lognormal(mean=0.1,cv=0.8)")]
    [InlineData("pareto(shape=1.5,mean=0.1)")]
    [InlineData("discrete(values=[0,0.1,0.7],p=[0.6,0.3,0.1])")]
    public void ServersToSpareActAsUnlimitedOnes(string gaps)
    {
        var law = Law.Parse(gaps);
        double mean = law.Transform(1) / law.TransformComplement(1), pairs = mean * law.Transform(2) / law.TransformComplement(2);
        var queue = Queues.Of(gaps, "exp(mean=1)", 1_000_000).Solver(RenewalQueue.For);
        queue.Gives("seen.mean", mean, 1e-13);
        queue.Gives("seen.var", 2 * pairs + mean - mean * mean, 1e-12);
        queue.Gives("jobs.var", 10 * (mean + 1 - 10), 1e-12);
        queue.Gives("wait.p99", 0);
    }

    [Fact]
    public void GapsFarLongerThanTheServiceLeaveOneJobAtATime()
    {
        var queue = Queues.Of("det(1000)", "exp(mean=1)").Solver(RenewalQueue.For);
        queue.Gives("jobs.var", 0.001 * 0.999);
        queue.Gives("sojourn.p50", Math.Log(2));
        Assert.Throws<AccuracyException>(() => queue.Solve("jobs.decay"));
    }

    [Fact]
    public void WaitsOutlastTheLimitOnCounts()
    {
        var queue = Queues.Of("pareto(shape=2.5,mean=1)", "exp(mean=9900)", 10_000).Solver(RenewalQueue.For);
        Assert.InRange(queue.Value("wait.tail(0)"), 0.01, 0.5);
        Assert.Throws<AccuracyException>(() => queue.Solve("jobs.p99"));
    }
}

using Sojourn.Cli.Sweeps;

namespace Sojourn.Cli.Tests.Sweeps;

public sealed class AxisTests
{
    private static readonly Flag Vary = new("vary", "KEY=VALUES", "");

    [Theory]
    [InlineData("load=0.1:0.7:0.2", "0.1 0.3 0.5 0.7")]
    [InlineData("load=0.5:0.95:0.2", "0.5 0.7 0.9 0.95")]
    [InlineData("load=0.9:0.5:-0.2", "0.9 0.7 0.5")]
    [InlineData("load=0.5:0.5:0.1", "0.5")]
    [InlineData("load=50%:70%:10%", "50% 60% 70%")]
    [InlineData("load=1e-9:3e-9:1e-9", "0.000000001 0.000000002 0.000000003")]
    [InlineData("servers=3:1", "3 2 1")]
    [InlineData("servers=1, 2,4:12:4,4", "1 2 4 8 12")]
    [InlineData("service.mean=10ms:30ms:10ms", "10ms 20ms 30ms")]
    [InlineData("service.mean=0:1s:500ms", "0ms 500ms 1000ms")]
    [InlineData("service.mean=1min:2min:20s", "60s 80s 100s 120s")]
    [InlineData("arrivals.rate=30/min:1/s:15/min", "30/min 45/min 60/min")]
    [InlineData("capacity=none,5", "none 5")]
    [InlineData("discipline=fifo,las,fcfs", "fcfs fb")]
    [InlineData("service=det(1), hyperexp(p=[0.5,0.5],means=[1,2])", "det(1) hyperexp(p=[0.5,0.5],means=[1,2])")]
    [InlineData("service.p=[0.5,0.5],[0.1,0.9]", "[0.5,0.5] [0.1,0.9]")]
    [InlineData(@"service=empirical('C:\a,b.csv'),det(1)", @"empirical(""C:\a,b.csv"") det(1)")]
    public void ListsAndRangesAreWrittenOut(string text, string values) => Assert.Equal(values.Split(' '), Axis.Parse(text, Vary).Values);

    [Theory]
    [InlineData("load", "KEY=VALUE")]
    [InlineData("laod=1", "Did you mean 'load'")]
    [InlineData("seed=1,2", "not part of a model")]
    [InlineData("load=", "lacks a value")]
    [InlineData("load=1,,2", "lacks a value")]
    [InlineData("load=0.1:0.5", "needs a step")]
    [InlineData("load=0.1:0.5:0", "step of zero")]
    [InlineData("load=0.9:0.5:0.1", "steps away")]
    [InlineData("load=1:2:3:4", "too many parts")]
    [InlineData("load=0.1:x:0.1", "needs numbers")]
    [InlineData("load=1:1e999:1", "from 1e-13 to 1e13")]
    [InlineData("load=0:1e13:1e-13", "limit of 100,000")]
    [InlineData("service.mean=0:1e13d:1ns", "limit of 100,000")]
    [InlineData("service.mean=10:50ms:10", "same kind of unit")]
    [InlineData("service.mean=1s:5/s:1s", "same kind of unit")]
    [InlineData("service=exp(mean=1", "Expected")]
    [InlineData("discipline=fcfs,sprt", "srpt")]
    public void ASlipIsNamed(string text, string message) => Assert.Contains(message, Assert.Throws<InputException>(() => Axis.Parse(text, Vary)).Message);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    public void SharesAreEvenAndMixTheLastAxis(int count)
    {
        var shares = Enumerable.Range(1, 100).GroupBy(number => Shard.Of(number, count)).ToList();
        Assert.Equal(Enumerable.Range(1, count), shares.Select(share => share.Key).Order());
        Assert.All(shares, share => Assert.InRange(share.Count(), 100 / count, 100 / count + 1));
        Assert.All(shares, share => Assert.Equal(count, share.DistinctBy(number => number % count).Count()));
    }
}

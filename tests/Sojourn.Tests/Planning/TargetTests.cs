namespace Sojourn.Tests.Planning;

public class TargetTests
{
    [Theory]
    [InlineData("sojourn.p99<=250ms", 0.25, true, false)]
    [InlineData(" wait.tail(20s) < 20% ", 0.2, true, true)]
    [InlineData("utilization≥0.6", 0.6, false, false)]
    [InlineData("wait.decay>6/min", 0.1, false, true)]
    [InlineData("loss<=1e-9", 1e-9, true, false)]
    public void ReadsTheRelationAndTheUnit(string text, double limit, bool isUpperLimit, bool isStrict)
    {
        var target = Target.Parse(text);
        Assert.Equal((limit, isUpperLimit, isStrict), (target.Limit, target.IsUpperLimit, target.IsStrict));
        Assert.Equal((!isStrict, isUpperLimit, !isUpperLimit), (target.IsMetBy(limit), target.IsMetBy(limit / 2), target.IsMetBy(limit * 2)));
        Assert.Equal(target, Target.Parse(target.ToString()));
    }

    [Theory]
    [InlineData("sojourn.p99", "quotes")]
    [InlineData("sojourn.p99=1", "<=")]
    [InlineData("sojourn.p99=<1", "<=")]
    [InlineData("0.5<utilization<0.8", "not a target")]
    [InlineData("<=1", "not a target")]
    [InlineData("sojourn.p99<=", "needs a number")]
    [InlineData("sojourn.p99<=-1", "limit of sojourn.p99")]
    [InlineData("p99<=1", "sojourn.p99")]
    [InlineData("jobs.mean<=3ms", "no unit")]
    [InlineData("wait.tail(20s)<=20", "% sign")]
    public void ExplainsWhatIsWrong(string text, string part) => Assert.Contains(part, Assert.Throws<InputException>(() => Target.Parse(text)).Message);
}

namespace Sojourn.Cli.Tests.Commands;

public sealed class OrderCommandTests
{
    [Fact]
    public void JsonHasEveryOrderAndBothFailureRates()
    {
        var json = Tool.Json("order det(1) exp(mean=1)");
        Assert.Equal("st neither, cx x<=y, icx x<=y, icv y<=x, lt y<=x", string.Join(", ", json["orders"]!.AsObject().Select(order => $"{order.Key} {order.Value!["holds"]}")));
        Assert.Contains("0.368 at t = 1", (string?)json["orders"]!["st"]!["because"]);
        Assert.Equal("increasing constant", string.Join(' ', json["laws"]!.AsObject().Select(law => law.Value!["failure-rate"]!["class"])));
    }

    [Theory]
    [InlineData("exp(mean=2) exp(mean=1)", "Y is stochastically smaller than X")]
    [InlineData("det(1) exp(mean=1)", "X has the same mean as Y and is less variable.")]
    [InlineData("det(1) exp(mean=2)", "X is smaller than Y in the increasing convex order.")]
    [InlineData("erlang(k=1,mean=2) exp(rate=0.5)", "X and Y are the same law.")]
    [InlineData("exp(mean=1) lognormal(mean=0.1,cv=0.5)", "Neither law is smaller")]
    public void TheTableLeadsWithTheStrongestFinding(string laws, string finding) => Assert.StartsWith(finding, Tool.Run($"order {laws}").Output);

    [Fact]
    public void CsvHasARowForEachQuestion() => Assert.Equal(8, Tool.Run("order det(1) det(2) --format csv").Lines.Length);

    [Theory]
    [InlineData("order det(1)", "Y is missing")]
    [InlineData("order det(1) exp(men=1)", "Y: ")]
    public void BadInputIsRefused(string line, string part) => Tool.Run(line).AssertRefused(part);
}

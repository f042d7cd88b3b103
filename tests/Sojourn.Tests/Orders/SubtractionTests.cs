using Sojourn.Orders.Queues;

namespace Sojourn.Tests.Orders;

public class SubtractionTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly Answer Endless = Answer.Certain(Infinity, "unstable"), OpenBracket = new(3, 3, Infinity, Method.Bound, "one side");

    [Fact]
    public void BracketsSubtractOutward()
    {
        var difference = Subtraction.Of(new Answer(2, 1, 3, Method.Bound, ""), new Answer(5, 4.5, 5.5, Method.Exact, ""));
        Assert.Equal((3, Math.BitDecrement(1.5), Math.BitIncrement(4.5), Method.Bound), (difference.Value, difference.Low, difference.High, difference.Method));
    }

    [Fact]
    public void AnOpenSideStaysOpen()
    {
        var difference = Subtraction.Of(OpenBracket, Answer.Certain(1, ""));
        Assert.Equal((-Infinity, Math.BitIncrement(-2.0)), (difference.Low, difference.High));
    }

    [Fact]
    public void ReplaysThatDifferByRoundingAreTheSame() =>
        Assert.Equal(0, Subtraction.Of(new Answer(0.3, 0.3, 0.3, Method.Replay, ""), new Answer(0.1 + 0.2, 0.1 + 0.2, 0.1 + 0.2, Method.Replay, "")).High);

    [Fact]
    public void OneInfinitySetsTheSign()
    {
        Assert.Equal(Infinity, Subtraction.Of(Answer.Certain(1, ""), Endless).Low);
        Assert.Equal(-Infinity, Subtraction.Of(Endless, Answer.Certain(1, "")).High);
    }

    [Fact]
    public void NothingFollowsFromTwoInfinitiesOrAMissingAnswer() =>
        Assert.All([Endless, OpenBracket, Answer.Unknown("no theorem")], other => Assert.False(Subtraction.Of(other, Endless).IsKnown || Subtraction.Of(Endless, other).IsKnown));
}

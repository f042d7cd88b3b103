using Sojourn.Models;

namespace Sojourn.Solving;

/// <summary>Knows which means and variances of a stable queue are infinite, which no run of finite length would reveal.</summary>
internal sealed class InfiniteMoments(Question question) : ISolver
{
    public static ISolver For(Question question) => new InfiniteMoments(question);

    public Answer? Solve(Figure figure)
    {
        int order = figure.MomentOrder;
        if (order == 0 || MomentLimits.Of(question, figure.Quantity) is not { } limit || !limit.IsInfinite(order))
        {
            return null;
        }

        question.Warn("infinite-variance", $"{figure} is infinite: {limit.Cause}. Percentiles are finite; ask for {figure.Quantity.Name()}.p99.");
        return Answer.Certain(double.PositiveInfinity, limit.Cause);
    }
}

using Sojourn.Models;
using Sojourn.Solving;

namespace Sojourn.Exact.Restarts;

/// <summary>The load at which restarts make the queue unstable.</summary>
internal sealed class CriticalLoadSolver(Question question) : ISolver
{
    private const double Tolerance = 1e-10;

    public static ISolver? For(Question question) => question.Model.Discipline.Restarts() && question.Model.Capacity is null ? new CriticalLoadSolver(question) : null;

    public Answer? Solve(Figure figure)
    {
        if (figure.Quantity != Quantity.CriticalLoad)
        {
            return null;
        }

        var answer = Thresholds.For(question.Model, question.CancellationToken).CriticalLoad(Tolerance);
        return answer.IsKnown ? answer : throw new Numerics.AccuracyException(Thresholds.Reason(answer));
    }
}

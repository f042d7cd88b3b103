using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Restarts;

/// <summary>The load at which restarts make the queue unstable: exactly, or a bound where theory has no more.</summary>
internal sealed class CriticalLoadSolver(Question question, bool boundsOnly) : ISolver
{
    private const double Tolerance = 1e-10;

    public static ISolver? For(Question question) => Covers(question.Model) ? new CriticalLoadSolver(question, boundsOnly: false) : null;

    public static ISolver? ForBounds(Question question) => Covers(question.Model) ? new CriticalLoadSolver(question, boundsOnly: true) : null;

    public Answer? Solve(Figure figure) => figure.Quantity != Quantity.CriticalLoad ? null
        : Thresholds.For(question.Model, question.CancellationToken).CriticalLoad(Tolerance) switch
        {
            { IsKnown: false } unknown => throw new AccuracyException(Thresholds.Reason(unknown)),
            { Method: Method.Exact } when boundsOnly => null,
            var answer => answer,
        };

    private static bool Covers(QueueModel model) => model.Discipline.Restarts() && model.Capacity is null;
}

using Sojourn.Numerics;
using static Sojourn.Planning.BufferWords;

namespace Sojourn.Planning;

/// <summary>Finds the smallest capacity on a curve that is known exactly.</summary>
internal static class BufferExactSearch
{
    // A simulation could not pick up where an exact method stops this far out.
    private const int BeyondSimulation = 10_000;

    /// <summary>Null if the curve is not known exactly as far as the search needs, so that it has to be simulated.</summary>
    public static Answer? Size(BufferCurves curves, BufferCriterion criterion, double target)
    {
        int smallest = curves.Smallest(criterion), limit = curves.TheoryOf(criterion)?.Limit ?? Limits.Capacity - 1;
        try
        {
            // A value that equals the target to within its own error meets it: at load 1, M/M/1/99 loses exactly 0.01.
            bool MeetsOrUnknown(long capacity) => !(curves.Exact(criterion, (int)capacity)?.Low > target);
            return Roots.FirstInteger(MeetsOrUnknown, smallest, limit) is not { } size ? BeyondLimit(curves, criterion, target, limit)
                : curves.Exact(criterion, (int)size) is { } answer ? Answer.Certain(size, answer.How)
                : size - smallest > BeyondSimulation ? BeyondLimit(curves, criterion, target, (int)size - 1) : null;
        }
        catch (OperationCanceledException) when (curves.Question.CancellationToken.IsCancellationRequested)
        {
            return AtLeast(smallest, "interrupted");
        }
    }

    private static Answer BeyondLimit(BufferCurves curves, BufferCriterion criterion, double target, int limit) => AtLeast(
        limit + 1,
        $"the exact method stops at a capacity of {limit:N0}, where {criterion.Name()} is still {Share(curves.Exact(criterion, limit)!.Value)}, not {Share(target)}");
}

using static Sojourn.Planning.BufferWords;

namespace Sojourn.Planning;

/// <summary>
/// Finds the smallest capacity on a curve that has to be simulated. The logarithm of the curve is nearly straight, so a few
/// rough runs lead to the target; finer ones then look for a size that clearly fails and one that clearly meets it.
/// </summary>
internal sealed class BufferSimulatedSearch(BufferCurves curves, BufferCriterion criterion, double target)
{
    private const int MostRuns = 30, MostBlindRuns = 3;
    private const double Rough = 0.2, Fine = 0.05;

    // Of the time that the search has left.
    private const double ShareOfRun = 0.2, ShareOfLastTry = 0.6;

    private readonly SortedDictionary<int, (Answer Answer, double Precision)> runs = [];

    /// <summary>Every smaller size clearly fails.</summary>
    private int Low => runs.Where(run => run.Value.Answer.Low > target).Select(run => run.Key + 1).LastOrDefault(curves.Smallest(criterion));

    /// <summary>The smallest size that clearly meets the target.</summary>
    private int? High => SizesFromLow(answer => answer.High <= target).FirstOrDefault();

    private double WantedWidth => 2 * curves.Question.Options.Precision * Low;

    /// <summary>Searches until this share of the time limit has passed.</summary>
    public Answer Run(double timeShare)
    {
        bool outOfTime = false;
        void RunAt(int size, double precision, double share)
        {
            runs[size] = (curves.Measure(criterion, size, precision, Math.Max(0.01, share * (timeShare - curves.TimeUsed))), precision);
            outOfTime = curves.TimeUsed >= timeShare || curves.Question.CancellationToken.IsCancellationRequested;
        }

        for (int count = 0, lastTries = 0; count < MostRuns && !outOfTime; count++)
        {
            if (Next() is var (size, precision))
            {
                RunAt(size, precision, ShareOfRun);
            }
            else if (High is null && curves.Question.Options.Jobs is null && lastTries++ < 2 && SizesFromLow(IsBlind).FirstOrDefault() is { } blind)
            {
                // It may only have been cut short.
                RunAt(blind, Rough, ShareOfLastTry);
            }
            else
            {
                break;
            }
        }

        return Conclusion();
    }

    private Answer Conclusion()
    {
        if (High is not { } high)
        {
            var rarest = runs.Values.Select(run => run.Answer).Where(answer => answer.Low > 0).MinBy(answer => answer.Value);
            return AtLeast(
                Low,
                $"the simulation {(rarest is null ? "measured no such event" : $"got down to {Share(rarest.Value)}")}, and cannot show {Share(target)}. More time or more jobs may help");
        }

        if (high - Low > Math.Max(2, WantedWidth))
        {
            curves.Question.Warn("not-converged", $"Under {curves.Question.Original.Discipline.Name()} the simulation cannot tell the capacities from {Low} to {high} apart. A longer --time-limit narrows that; {high} is safe.");
        }

        return new Answer(Math.Clamp(Line()?.Crossing ?? high, Low, high), Low, high, Method.Simulation, $"search over simulated {criterion.Name()}");
    }

    private IEnumerable<int?> SizesFromLow(Func<Answer, bool> where) => runs.Where(run => run.Key >= Low && where(run.Value.Answer)).Select(run => (int?)run.Key);

    // A run that saw too little to say anything about the target.
    private bool IsBlind(Answer answer) => !(answer.Low > 0) && !(answer.High <= target);

    private (int Size, double Precision)? Next()
    {
        int start = curves.Question.Original.Servers, low = Low;
        int?[] blind = [.. SizesFromLow(IsBlind)];
        if (runs.Count == 0 || High - low <= WantedWidth || blind.Length >= MostBlindRuns)
        {
            return runs.Count == 0 ? (start, Rough) : null;
        }

        int? ceiling = blind.Append(High).Min();
        int last = ceiling - 1 ?? (int)Math.Min(Limits.Capacity - 1, runs.Keys.Last() + 4.0 * Math.Max(0, runs.Keys.Last() - start) + 4);
        if (last < low)
        {
            return null;
        }

        // With no line to follow, or one that leads past a run that saw nothing, step out or halve the gap.
        if (Line() is not var (crossing, slope, distance) || (crossing > last + 1 && distance > 1))
        {
            return Unless(ceiling is null ? last : low + (last - low) / 2, 0, Rough);
        }

        int guess = (int)Math.Clamp(crossing, low, last);
        if (distance > 1 && Unless(guess, 0, Rough) is { } closer)
        {
            return closer;
        }

        // The reach is how far from the crossing a run must be to fall clearly on one side, given how precise runs there come out.
        double precision = Math.Clamp(slope * Math.Max(0.25, WantedWidth / 6), 1e-3, Fine);
        double achieved = runs.Values.Where(run => run.Precision < Rough && run.Answer.Low > 0).Select(run => run.Answer.HalfWidth / run.Answer.Value).DefaultIfEmpty(0).Min();
        double reach = Math.Max(1, 2 * Math.Max(precision, achieved) / slope);
        return ((double[])[0, -1, 1, -2, 2, -4, 4]).Select(steps => Math.Round(guess + steps * reach)).Where(size => size >= low && size <= last)
            .Select(size => Unless((int)size, reach / 2, precision)).FirstOrDefault(run => run is not null);
    }

    // The run, unless one about as precise has been made this near.
    private (int, double)? Unless(int size, double near, double precision) =>
        runs.Any(run => Math.Abs(run.Key - size) <= near && run.Value.Precision <= 2 * precision) ? null : (size, precision);

    // The straight line through the logarithms of the run nearest the target and of a neighbour that differs by more than noise.
    private (double Crossing, double Slope, double Distance)? Line()
    {
        (int Size, double Log)[] points = [.. runs.Where(run => run.Value.Answer.Low > 0).Select(run => (run.Key, Math.Log(run.Value.Answer.Value / target)))];
        if (points.Length < 2)
        {
            return null;
        }

        var anchor = points.MinBy(point => Math.Abs(point.Log));
        var other = points.Where(point => point != anchor).MinBy(point => Math.Abs(point.Log - anchor.Log) is var gap && gap >= 0.7 ? gap : 1e6 - gap);
        double slope = (anchor.Log - other.Log) / (other.Size - anchor.Size);
        return slope > 0 ? (Math.Ceiling(anchor.Size + anchor.Log / slope), slope, Math.Abs(anchor.Log) - slope) : null;
    }
}

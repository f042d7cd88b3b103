namespace Sojourn.Planning;

/// <summary>Tries further positions where a figure may turn back, since a boundary then need not be the only one.</summary>
internal sealed class Neighbourhood(Trials trials)
{
    // The replayed jobs that one sweep of the neighbourhood may cost: a second or two.
    private const double ReplayedJobs = 1e7;

    // Each round starts from a lower position that the last one found to meet the targets.
    private const int MostRounds = 4;

    private Axis Axis => trials.Axis;

    private int Allowance =>
        Axis.IsReplay ? (int)Math.Clamp(ReplayedJobs / Axis.Model.Trace!.Count, 4, Axis.IsWhole ? 256 : 48) : trials.All.Any(trial => trial.IsSimulated) ? 4 : 16;

    /// <summary>Looks below the lowest position that meets every target, or everywhere if there is none, and then a little above it.</summary>
    public void Search()
    {
        var boundary = new Boundary(trials, trials.Targets);
        for (int round = 0; round < MostRounds; round++)
        {
            var lowest = boundary.Above;
            Judge(lowest is null ? Everywhere() : Beside(lowest.Position, -1, Allowance));
            if (boundary.Above == lowest)
            {
                break;
            }

            boundary.Locate();
        }

        if (boundary.Above is { } found)
        {
            Judge(Beside(found.Position, 1, Allowance / 4));
        }
    }

    /// <summary>So many numbers from one to another, in even ratios.</summary>
    private static IEnumerable<double> Ladder(double from, double to, int count) =>
        Enumerable.Range(0, count).Select(rung => rung == count - 1 && rung > 0 ? to : from * Math.Pow(to / from, rung / Math.Max(1.0, count - 1)));

    private void Judge(IEnumerable<double> positions)
    {
        foreach (double position in positions.Select(Axis.Snap).Distinct().ToList())
        {
            trials.Judge(position, trials.Targets);
        }
    }

    private IEnumerable<double> Everywhere() => Axis.IsWhole
        ? Beside(Axis.Least - 1, 1, Allowance / 2).Concat(Ladder(Axis.Least, Math.Min(Axis.Most, 8 * Axis.Start), Allowance / 2))
        : Ladder(Math.Max(Axis.Start / 16, 1.05 * Axis.Critical), 16 * Axis.Start, Allowance);

    // Densest next to the position.
    private IEnumerable<double> Beside(double position, int direction, int count)
    {
        if (!Axis.IsWhole)
        {
            return Ladder(Axis.IsReplay ? 0.002 : 0.05, direction < 0 ? 9 : 0.2, count).Select(share => position * Math.Pow(1 + share, direction));
        }

        double room = position - Math.Max(Axis.Least, Math.Floor(Axis.Critical));
        var offsets = direction > 0 || room <= count
            ? Enumerable.Range(1, direction > 0 ? count : (int)Math.Max(0, room)).Select(offset => (double)offset)
            : Enumerable.Range(1, count / 2).Select(offset => (double)offset).Concat(Ladder(count, room, count / 2));
        return offsets.Select(offset => position + direction * offset);
    }
}

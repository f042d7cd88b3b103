using Sojourn.Models;

namespace Sojourn.Simulation.Statistics;

/// <summary>A tally for each quantity that was asked about, and none for the others, so that nothing is collected in vain.</summary>
internal sealed class TallySet
{
    private readonly ITally?[] tallies = new ITally?[Quantities.Names.Count];
    private readonly bool[] onlyTotals = new bool[Quantities.Names.Count];

    public TallySet(IEnumerable<Figure> figures, Func<Quantity, ITally> create)
    {
        foreach (var group in figures.GroupBy(figure => figure.Quantity))
        {
            tallies[(int)group.Key] = create(group.Key);
            onlyTotals[(int)group.Key] = group.All(FollowsFromTotals);
        }
    }

    public ITally? this[Quantity quantity] => tallies[(int)quantity];

    /// <summary>Whether each job's wait and size give the figure, without following the number present.</summary>
    public static bool FollowsFromJobs(Figure figure) => figure.Quantity.IsPerJob() || FollowsFromTotals(figure);

    /// <summary>The quantity's tally, if it needs every observation.</summary>
    public ITally? Observed(Quantity quantity) => onlyTotals[(int)quantity] ? null : this[quantity];

    /// <summary>Credits a stretch of a path to each quantity that needs only totals.</summary>
    public void AddTotals(in PathTotals path, int servers, int lane = 0)
    {
        Add(Quantity.Jobs, path.Waited + path.Work, path.Elapsed);
        Add(Quantity.Waiting, path.Waited - path.Wasted, path.Elapsed);
        Add(Quantity.Utilization, path.Work + path.Wasted, path.Elapsed * servers);
        Add(Quantity.Wasted, path.Wasted, path.Work + path.Wasted);
        Add(Quantity.Loss, path.Refused, path.Arrived);
        Add(Quantity.Abandon, path.GaveUp, path.Arrived);

        void Add(Quantity quantity, double sum, double weight)
        {
            if (onlyTotals[(int)quantity])
            {
                this[quantity]!.AddTotals(sum, weight, lane);
            }
        }
    }

    // The scalars, and by Little's law the mean numbers present.
    private static bool FollowsFromTotals(Figure figure) =>
        figure.Quantity.IsScalar() || figure is { Quantity: Quantity.Jobs or Quantity.Waiting, Statistic: Statistic.Mean };
}

/// <summary>Sums over a stretch of one path.</summary>
internal struct PathTotals
{
    public double Elapsed;
    public double Arrived;
    public double Refused;
    public double GaveUp;

    /// <summary>The waits of the jobs that were served or gave up.</summary>
    public double Waited;

    /// <summary>The final sizes of the jobs that were served.</summary>
    public double Work;
    public double Wasted;
}

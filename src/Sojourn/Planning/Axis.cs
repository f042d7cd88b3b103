using Sojourn.Models;
using Sojourn.Solving;

namespace Sojourn.Planning;

/// <summary>
/// The values that a plan may try, as positions that grow with what the queue is given: the servers, the capacity, the speed,
/// or the mean gap, 1 ÷ rate. Every plan then looks for the lowest position.
/// </summary>
internal sealed class Axis
{
    // The loads between which a rate or a speed is sought. A replay costs the same at any load.
    private const double LightestLoad = 1e-12, HeaviestLoad = 1e4, HeaviestReplayedLoad = 1e9;

    public Axis(QueueModel model, PlanVariable variable, AnalysisOptions options)
    {
        (Variable, Options) = (variable, options);
        Model = variable switch
        {
            PlanVariable.Servers => model with { Servers = 1 },
            PlanVariable.Capacity => model with { Capacity = Limits.Capacity },
            PlanVariable.Speed => model with { Speed = 1 },
            _ => model,
        };
        IsReplay = Analyzer.IsReplay(new Question(Model, options));

        // The position at which the load is 1.
        double full = variable == PlanVariable.Rate ? Model.Load / Model.Arrivals.Rate : Model.Load;
        bool hasLoad = full is > 0 and < double.PositiveInfinity;
        full = hasLoad ? full : 1;
        double least = full / (IsReplay ? HeaviestReplayedLoad : HeaviestLoad), most = full / LightestLoad;
        int jobs = IsReplay ? Model.Trace!.Count : int.MaxValue;
        (Least, Most) = variable switch
        {
            PlanVariable.Servers => (1, Math.Min(Math.Min(Limits.Servers, jobs), Model.Capacity ?? int.MaxValue)),
            PlanVariable.Capacity => (Model.Servers, Math.Clamp(jobs, Model.Servers, Limits.Capacity)),
            PlanVariable.Speed => (Math.Clamp(least, 1e-15, 1e15), Math.Clamp(most, 1e-15, 1e15)),
            _ => (Math.Clamp(least, 10 * Limits.SmallestScale, Limits.LargestScale / 10), Math.Clamp(most, 10 * Limits.SmallestScale, Limits.LargestScale / 10)),
        };

        // Square-root staffing: delays change over about √load spare servers.
        Stride = variable switch
        {
            PlanVariable.Servers => Math.Ceiling(Math.Sqrt(full)),
            PlanVariable.Capacity => Math.Ceiling(2 * Math.Sqrt(Model.Servers)),
            _ => full / Math.Sqrt(Model.Servers),
        };
        Start = Snap((variable == PlanVariable.Capacity ? Model.Servers : full) + Stride);
        Critical = hasLoad && NeedsStability && Model is { Capacity: null, Patience: null } && !Model.Discipline.Restarts() ? full : 0;
    }

    public PlanVariable Variable { get; }

    public AnalysisOptions Options { get; }

    /// <summary>The model, with the variable at a neutral value.</summary>
    public QueueModel Model { get; }

    public bool IsReplay { get; }

    public bool IsWhole => Variable is PlanVariable.Servers or PlanVariable.Capacity;

    /// <summary>A replay, or a run from an empty start, has figures at any load.</summary>
    public bool NeedsStability => !IsReplay && !Options.IsTransient;

    public double Least { get; }

    public double Most { get; }

    /// <summary>A first guess, at a load that is quick to simulate.</summary>
    public double Start { get; }

    /// <summary>A distance over which the figures change markedly.</summary>
    public double Stride { get; }

    /// <summary>The position below which the queue is unstable, or 0 if none is known.</summary>
    public double Critical { get; }

    /// <summary>The nearest position at or below this one that may be tried, or else the least.</summary>
    public double Snap(double position) => Math.Clamp(IsWhole ? Math.Floor(position) : position, Least, Most);

    public double ValueAt(double position) => Variable == PlanVariable.Rate ? 1 / position : position;

    public QueueModel ModelAt(double position) => Variable switch
    {
        PlanVariable.Servers => Model with { Servers = (int)position },
        PlanVariable.Capacity => Model with { Capacity = (int)position },
        PlanVariable.Speed => Model with { Speed = position },
        _ => Model with { Arrivals = Model.Arrivals.WithRate(1 / position) },
    };

    public double? StepShortOf(double position) => position <= Least ? null : Snap(Variable switch
    {
        PlanVariable.Speed => 0.99 * position,
        PlanVariable.Rate => position / 1.01,
        _ => position - 1,
    });

    /// <summary>Whether higher positions tend to meet this target. The others are met, if at all, up to some position.</summary>
    public bool Helps(Target target)
    {
        var figure = target.Figure;
        bool growsWithCongestion = figure.Statistic is not (Statistic.Decay or Statistic.Index) && figure.Quantity is not (Quantity.Finish or Quantity.CriticalLoad);

        // A larger capacity refuses fewer jobs, and in every other way makes the queue more congested.
        bool falls = growsWithCongestion == (Variable != PlanVariable.Capacity || figure.Quantity == Quantity.Loss);
        return falls == target.IsUpperLimit;
    }

    /// <summary>Whether this figure may well turn back along the axis, so that a boundary says little about other values.</summary>
    public bool MayTurn(Figure figure)
    {
        if (figure.Quantity == Quantity.Load)
        {
            return false;
        }

        bool losesJobs = Model.Capacity is not null || Model.Patience is not null;

        // Kiefer and Wolfowitz's recursion makes each job's FCFS wait monotone in the servers, the speed and the gaps.
        return IsReplay
            ? losesJobs || Model.Discipline != Discipline.Fcfs || !figure.Quantity.IsPerJob() || figure.Statistic == Statistic.Variance
            : Model.Discipline.Restarts() || figure.Statistic == Statistic.Variance
                || (losesJobs && Variable != PlanVariable.Capacity && figure.Quantity.IsPerJob())
                || (Model is { Capacity: not null, Patience: not null } && figure.Quantity == Quantity.Abandon);
    }
}

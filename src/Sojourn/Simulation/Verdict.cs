using Sojourn.Models;
using Sojourn.Simulation.Statistics;
using Sojourn.Solving;

namespace Sojourn.Simulation;

/// <summary>Turns an experiment's readings into answers, and says whatever should shake a reader's trust in them.</summary>
internal sealed class Verdict(IReadOnlyList<Ensemble> ensembles, Warmth warmth, Budget budget)
{
    private readonly Question question = ensembles[0].Setting.Question;
    private readonly List<string> imprecise = [];

    private string Discipline => question.Model.Discipline.Name();

    private string Ended => budget.IsInterrupted ? "was interrupted" : "stopped";

    public Answer Answer(Figure figure, Reading reading, long steps, bool complete)
    {
        if (warmth == Warmth.Diverged && ensembles.Count == 1 && new Divergence(question).Solve(figure) is { } diverging)
        {
            return diverging with { Method = Method.Simulation, How = "the simulated queue grew without end" };
        }

        if (warmth is Warmth.Diverged or Warmth.TooLarge)
        {
            return Sojourn.Answer.Unknown(warmth == Warmth.Diverged ? "the simulated queue grew without end" : "the simulated queue outgrew its memory limit");
        }

        if (warmth == Warmth.Unsettled && budget.IsInterrupted && steps < 1 << 20)
        {
            return Sojourn.Answer.Unknown("interrupted");
        }

        if (double.IsNaN(reading.Value))
        {
            imprecise.Add($"{figure} (nothing to measure)");
            return Sojourn.Answer.Unknown(budget.IsInterrupted ? "interrupted" : figure.Quantity is Quantity.Busy or Quantity.Peak ? "no busy period ended in the simulation" : "no such job finished in the simulation");
        }

        bool noneSeen = ensembles.Count == 1 && reading is { Value: 0, High: > 0 } && figure.Statistic != Statistic.Percentile;
        if (!complete || noneSeen)
        {
            imprecise.Add($"{figure} ({(noneSeen ? "never seen, so only an upper limit" : reading.HalfWidth / Math.Abs(reading.Value) is < 10 and var width ? $"±{100 * width:0.##}%" : "no digit is sure")})");
        }

        WarnOfHeavyTail(figure);
        string how = $"{ensembles[0].Description}{(ensembles.Count == 2 ? ", coupled" : "")}, {steps:N0} {(question.Options.IsTransient ? "runs" : "jobs")}";

        // A queue that is still filling up gives no upper end.
        var (low, high) = warmth == Warmth.Settled ? (reading.Low, reading.High)
            : ensembles.Count == 2 ? (double.NegativeInfinity, double.PositiveInfinity)
            : (reading.Low, figure.Statistic is Statistic.Tail or Statistic.Value ? 1 : double.PositiveInfinity);
        return new Answer(reading.Value, low, high, Method.Simulation, warmth == Warmth.Settled ? how : $"{how}, before a steady state");
    }

    /// <summary>Gives the warnings about the run as a whole, and returns what it found about stability, if anything.</summary>
    public Stability? Conclude(long warmUpSteps)
    {
        string? problem = warmth switch
        {
            Warmth.Diverged => null,
            Warmth.TooLarge => $"the simulated queue grew past the limit of {WarmUp.MostBacklog / ensembles[0].Replicas:N0} waiting jobs a replica. Lower the load, or set a smaller capacity",
            Warmth.Unsettled when budget.IsInterrupted => "the simulation was interrupted before it had measured anything; any figure shown is likely too low",
            Warmth.Unsettled => $"the simulation stopped before the queue reached a steady state, after {warmUpSteps:N0} jobs in each replica, so the figures are likely too low. Raise --time-limit or --jobs, or lower the load",
            _ when imprecise.Count == 0 => null,
            _ when question.Options.Jobs is not null && !budget.IsSpent => $"the simulation had too few jobs for {string.Join(", ", imprecise)}. Raise --jobs",
            _ => $"the simulation {Ended} short of the {(question.Options.Jobs is null ? "precision" : "jobs")} asked for {string.Join(", ", imprecise)}. "
                + $"The intervals still hold. {(budget.IsInterrupted ? "Let it run longer" : budget.IsSpent ? "Raise --time-limit" : "Set --jobs for a longer run")} to narrow them",
        };
        if (problem is not null)
        {
            question.Warn("not-converged", $"Under {Discipline} {problem}.");
        }

        return warmth == Warmth.Diverged ? new Stability(false, $"the simulated queue grew steadily, past {WarmUp.MostBacklog / ensembles[0].Replicas:N0} jobs") : null;
    }

    // A job of size x needs about e^(λx) tries. Where that has no variance, a few stuck jobs sit under the others for most of the run.
    private static bool HasStuckJobs(Setting setting, Figure figure) =>
        setting.Model is { Discipline: Sojourn.Discipline.LcfsRepeatIdentical } model && !(model.Capacity <= model.Servers) && !setting.Question.Options.IsTransient
        && model.Service.DivergesAt(model.Servers == 1 ? -2 * model.Arrivals.Rate : -double.Epsilon)
        && !(setting.Question.IsLossless && figure.Statistic is Statistic.Percentile or Statistic.Tail && figure.Quantity.IsPerJob());

    // An average needs a finite variance for its interval to hold, and a backlog a short memory.
    private void WarnOfHeavyTail(Figure figure)
    {
        foreach (var setting in ensembles.Select(ensemble => ensemble.Setting))
        {
            double index = setting.Model.Service.TailIndex;
            int order = figure.MomentOrder;
            bool longMemory = index <= 2 && Readings.DrivingMoment(setting, "wait.mean") == 2;
            bool restartTail = order > 0 && !setting.Question.Options.IsTransient && MomentLimits.Of(setting.Question, figure.Quantity)?.IsInfinite(2 * order) == true;
            if (longMemory || restartTail || HasStuckJobs(setting, figure) || index <= 2 * Readings.DrivingMoment(setting, figure))
            {
                question.Warn(
                    "infinite-variance",
                    $"Under {Discipline} the tail is so heavy that the simulated {figure} has no finite variance: rare huge values decide it, and its interval misses more often than 5%. {(order > 0 ? "A percentile is safer" : "Leave a margin")}.");
            }
        }
    }
}

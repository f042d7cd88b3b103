using Sojourn.Models;
using Sojourn.Simulation.RareEvents;
using Sojourn.Simulation.Runners;
using Sojourn.Simulation.Sampling;
using Sojourn.Solving;

namespace Sojourn.Simulation;

/// <summary>The answers of a simulation, and what it found if the queue diverged.</summary>
internal sealed record SimulationResult(IReadOnlyDictionary<Figure, Answer> Answers, Stability? Finding);

/// <summary>Picks the fastest kind of run that gives the figures.</summary>
internal static class Simulator
{
    public static bool CanEstimate(Figure figure) =>
        figure.Statistic is not (Statistic.Decay or Statistic.Index or Statistic.Maximum) && figure.Quantity is not (Quantity.Load or Quantity.CriticalLoad or Quantity.Finish);

    public static SimulationResult Run(Question question, IReadOnlyList<Figure> figures) => Run([new Setting(question)], figures);

    /// <summary>The differences b − a, from runs on the same random numbers. The options, and the warnings, are those of a.</summary>
    public static SimulationResult RunPaired(Question a, Question b, IReadOnlyList<Figure> figures) => Run([new Setting(a), new Setting(b)], figures);

    private static SimulationResult Run(Setting[] settings, IReadOnlyList<Figure> figures)
    {
        var question = settings[0].Question;
        var budget = new Budget(question.Options.EffectiveTimeLimit, question.CancellationToken);

        // Jobs of one size need a run of their own, which measures nothing else.
        var groups = figures.GroupBy(figure => question.Size is not null && figure.Quantity.IsPerJob() && !question.Options.IsTransient).ToList();
        var answers = new Dictionary<Figure, Answer>();
        Stability? finding = null;
        foreach (var (index, group) in groups.Index())
        {
            List<Figure> asked = [.. group];
            int replicas = settings.Min(setting => Ensemble.ReplicasFor(setting.Model));
            var experiment = new Experiment(
                [.. settings.Select(setting => new Ensemble(setting, asked, replicas, RunnerFor(setting, settings, asked, bySize: group.Key)))], asked, budget.Share(1.0 / (groups.Count - index)))
            {
                RareEvents = settings.Length == 1 && !group.Key && !question.Options.IsTransient ? (rare, share) => RareEventMethods.Run(settings[0], rare, share) : null,
            };
            var result = experiment.Run();
            finding ??= result.Finding;
            answers = answers.Concat(result.Answers).ToDictionary();
        }

        return new SimulationResult(answers, finding);
    }

    private static Func<StreamKey, Runner> RunnerFor(Setting setting, Setting[] all, List<Figure> figures, bool bySize)
    {
        var options = setting.Question.Options;
        if (options.IsTransient)
        {
            // Thinning keeps the two queues ordered at every time, where common quantiles do so only job by job.
            bool thin = all.Length == 2 && options.AtTime is not null && all.All(each => each.Model is { Arrivals.IsPoisson: true, Batch.IsSingle: true });
            double? thinnedFrom = thin ? all.Max(each => each.Model.Arrivals.Rate) : null;
            return key => new TransientRunner(setting, key, coupled: all.Length == 2, thinnedFrom);
        }

        // Coupled models must lay their random numbers out alike.
        return bySize ? key => new SizeRunner(setting, key)
            : all.All(each => LaneRunner.Covers(each.Model, figures)) ? key => new LaneRunner(setting.Model, key)
            : all.Length == 1 && ResumeRunner.Covers(setting, figures) ? key => new ResumeRunner(setting, key)
            : key => new StationRunner(setting.Model, key);
    }
}

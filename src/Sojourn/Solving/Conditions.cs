using Sojourn.Models;

namespace Sojourn.Solving;

/// <summary>Refuses figures that have no meaning under the question's conditions.</summary>
internal static class Conditions
{
    public static void Check(Question question, IReadOnlyList<Figure> figures)
    {
        Require.That(question.Model.Arrivals.Rate < double.PositiveInfinity, "All the jobs of the trace arrive at one instant, so it has no arrival rate. Use --method replay.");
        foreach (var figure in figures)
        {
            Require.That(figure.Statistic != Statistic.Maximum, $"{figure} exists only in the replay of a trace. For a model ask a high percentile, such as {figure.Quantity.Name()}.p99.9.");
        }

        CheckTransient(question.Options, figures);
    }

    public static void CheckTransient(AnalysisOptions options, IReadOnlyList<Figure> figures)
    {
        Require.That(options.AtTime is null || options.AtJob is null, "Give --at-time or --at-job, not both.");
        foreach (var figure in figures.Where(figure => figure.Quantity is not (Quantity.Load or Quantity.CriticalLoad)))
        {
            Require.That(
                options.AtTime is null || figure.Quantity is Quantity.Jobs or Quantity.Waiting or Quantity.VirtualWait or Quantity.Utilization,
                $"{figure} has no value at one instant. With --at-time ask for jobs, waiting, virtual-wait or utilization; for one job's figures use --at-job.");
            Require.That(
                options.AtJob is null || figure.Quantity.IsPerJob() || figure.Quantity is Quantity.Seen or Quantity.Loss or Quantity.Abandon,
                $"{figure} does not belong to one job. With --at-job ask for sojourn, wait, slowdown, seen, loss or abandon.");
        }
    }

    /// <summary>Why a figure is undefined for this question, or null. Not an error, since other disciplines in the same run may have it.</summary>
    public static string? WhyUndefined(Question question, Figure figure) => figure.Quantity switch
    {
        Quantity.VirtualWait when question.Original.Discipline != Discipline.Fcfs => "virtual-wait is defined only under fcfs",
        Quantity.Slowdown when (question.Size ?? question.Original.Service.Mean) == 0 => "slowdown is defined only for jobs of positive size",
        _ => null,
    };
}

using Sojourn.Cli.Commands;
using Sojourn.Cli.Report.Charts;
using Sojourn.Cli.Report.Drawing;
using Sojourn.Cli.Sweeps;
using Sojourn.Curves;

namespace Sojourn.Cli.Report;

/// <summary>Picks the charts for a command's result. A new command's charts register here.</summary>
internal static class ReportCharts
{
    /// <summary>The time for the further answers that curves need.</summary>
    public static readonly TimeSpan Allowance = TimeSpan.FromSeconds(6);

    /// <summary>Null if interrupted.</summary>
    public static IReadOnlyList<Chart>? Of(ResultDocument document, TimeSpan allowance, CancellationToken cancellationToken)
    {
        var runs = new QuickRuns(document.Options ?? new AnalysisOptions(), allowance, cancellationToken);
        try
        {
            IReadOnlyList<Chart> charts =
            [
                .. document.Details switch
                {
                    BufferDetails buffer => BufferCharts.Of(buffer, runs),
                    PlanDetails plan => PlanCharts.Of(plan, runs),
                    FitDetails fit => FitCharts.Of(fit, runs),
                    SweepResult sweep => SweepCharts.Of(sweep),
                    QueueComparison queues => ComparisonCharts.Of(queues, runs),
                    LawComparison laws => ComparisonCharts.Of(laws),
                    _ => document.Results.Select(row => row.Analysis).OfType<Analysis>().ToList() is [_, ..] analyses ? AnalyzeCharts.Of(analyses, runs) : [],
                },
            ];
            return cancellationToken.IsCancellationRequested && document.Details is not SweepResult ? null : charts;
        }
        catch (Exception interruption) when (cancellationToken.IsCancellationRequested && interruption is OperationCanceledException or AggregateException)
        {
            return null;
        }
    }
}

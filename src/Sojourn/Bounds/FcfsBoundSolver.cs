using System.Diagnostics;
using Sojourn.Exact.Lattice;
using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Bounds;

/// <summary>Guaranteed brackets for GI/G/k under FCFS in steady state. It asks each method that fits the number of servers, and keeps the best ends.</summary>
internal sealed class FcfsBoundSolver(Question question, Law gaps) : ISolver
{
    private const double HeavyLoad = 0.95;

    private readonly Law service = question.Model.Service;
    private readonly int servers = question.Model.Servers;
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Lazy<CyclicBound?> cyclic = new(() => CyclicBound.Of(question));

    // One server that is k times as fast, which for k = 1 is the queue itself.
    private SingleServerBounds FastServer => field ??= new(gaps, service.Scaled(1.0 / servers), LatticeWalk.LargestSize / (servers == 1 ? 1 : 8), question.Options.Threads, question.CancellationToken);

    private HeavyTrafficBounds HeavyTraffic => field ??= new(gaps, service.Scaled(1.0 / servers));

    private TwoServerBounds TwoServers => field ??= new(gaps, service, cyclic.Value, question.Options.Threads, question.CancellationToken);

    private SolvableSystems Solvable => field ??= new(question);

    public static ISolver? For(Question question) =>
        question.Model is { Discipline: Discipline.Fcfs, Batch.IsSingle: true, Arrivals.Gaps: { } gaps } && question.IsLossless && question.IsStable && !question.Options.IsTransient
            ? new FcfsBoundSolver(question, gaps) : null;

    public Answer? Solve(Figure figure)
    {
        if (!FigureBound.Covers(question, figure))
        {
            return null;
        }

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(question.CancellationToken);
        var left = question.Options.EffectiveTimeLimit - Stopwatch.GetElapsedTime(started);
        deadline.CancelAfter(TimeSpan.FromDays(Math.Clamp(left.TotalDays, 0, 30)));
        var search = new BracketSearch(new FigureBound(question, figure), question.Options.Precision, deadline.Token);
        string obstacle;
        try
        {
            obstacle = Narrow(search);
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested)
        {
            obstacle = question.CancellationToken.IsCancellationRequested ? "it was interrupted" : "the time limit ran out";
        }

        if (!search.IsDone)
        {
            string state = double.IsPositiveInfinity(search.Best.High) ? "open above" : search.Best.Low == 0 ? "open below" : $"±{50 * search.Best.RelativeWidth:G3}% wide";
            question.Warn("not-converged", $"The bracket on {figure} holds, but is {state}: {obstacle}. Ask for a looser --precision, or use --method auto for an estimate.");
        }

        return search.ToAnswer();
    }

    private string Narrow(BracketSearch search)
    {
        if (service.Maximum <= servers * gaps.Minimum * (1 + CommonUnit.Tie))
        {
            search.Offer((new NoWait(Side.Lower, service), new NoWait(Side.Upper, service)));
            return "the figure sits at an atom, or far out in a tail";
        }

        if (servers == 1)
        {
            if (question.Model.Load > HeavyLoad && !gaps.IsExponential)
            {
                search.Offer((HeavyTraffic.Lower, HeavyTraffic.Upper));
            }

            return FastServer.Narrow(search);
        }

        search.Offer(new NoWait(Side.Lower, service));
        if (cyclic.Value is { } dealt)
        {
            search.Offer(dealt);
        }

        // A quick lattice comes first, so that the bracket is independent of the exact methods where that costs little.
        try
        {
            if (servers == 2 && !search.IsDone)
            {
                TwoServers.Narrow(search, quickly: true);
            }
        }
        finally
        {
            // These are worth having even when the lattice has used up the time.
            if (!search.IsDone)
            {
                Solvable.Narrow(search);
            }
        }

        if (!search.IsDone && search.Figure.Figure.Statistic == Statistic.Mean && double.IsFinite(service.Variance))
        {
            OfferMeansOfOneServer(search);
        }

        return servers == 2 ? TwoServers.Narrow(search, quickly: false) : "with more than two servers it rests on the nearest queues that can be solved";
    }

    // Brumelle: k servers hold at least the work of one fast server, so the mean wait is at least its mean wait less (k − 1)/k of a mean residual service time.
    // Kingman's bound on the cyclic queue needs no lattice, so it holds at any load.
    private void OfferMeansOfOneServer(BracketSearch search)
    {
        double drift = Side.Lower.Shift(servers * gaps.Mean - service.Mean, 1e-14 * service.Mean);
        search.Offer(Side.Upper, search.Figure.FromMeanWait(Side.Upper.Pad((servers * gaps.Variance + service.Variance) / (2 * drift)), Side.Upper), "Kingman's bound");

        var fast = new Question(new QueueModel(question.Model.Arrivals, service.Scaled(1.0 / servers)), new AnalysisOptions(), question.CancellationToken);
        var wait = new BracketSearch(new FigureBound(fast, "wait.mean"), 0.01, search.Deadline);
        wait.Offer((HeavyTraffic.Lower, HeavyTraffic.Upper));
        double saving = Side.Upper.Pad((servers - 1.0) / servers * service.Moment(2) / (2 * service.Mean));
        if (wait.Best.High > saving)
        {
            FastServer.Narrow(wait);
            search.Offer(Side.Lower, search.Figure.FromMeanWait(Math.Max(0, wait.Best.Low - saving), Side.Lower), "one fast server (Brumelle)");
        }
    }
}

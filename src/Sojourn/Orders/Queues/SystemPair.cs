using Sojourn.Models;
using Sojourn.Solving;

namespace Sojourn.Orders.Queues;

/// <summary>Two queues, and the conditions on them that several theorems share. For a replay the conditions are about that very path.</summary>
internal sealed class SystemPair(Question a, Question b)
{
    public Question A => a;

    public Question B => b;

    public AnalysisOptions Options => a.Options;

    public bool HasReplay => Analyzer.IsReplay(a) || Analyzer.IsReplay(b);

    /// <summary>Whose gaps are the longer.</summary>
    public Conclusion Gaps => field ??= HasReplay ? RecordedGaps() : (a.Model.Arrivals.Gaps, b.Model.Arrivals.Gaps) switch
    {
        ({ } ofA, { } ofB) => Conclusion.From(Laws(ofB, ofA).Usual, "gaps", "stochastically longer"),
        _ => Conclusion.Fails("the theorems need independent gaps between arrivals"),
    };

    /// <summary>Whose service times, after the speed, are the shorter.</summary>
    public Conclusion Service => field ??= HasReplay ? ReplayedService() : Conclusion.From(Laws(a.Model.Service, b.Model.Service).Usual, "service times", "stochastically shorter");

    /// <summary>Whether the two differ at most in their discipline and in how they are written.</summary>
    public bool HasOneWorkload =>
        Same(model => (model.Servers, model.Capacity, model.Batch))
        && (a.Model.Arrivals.Equals(b.Model.Arrivals) || Gaps.Favours == Favours.Both) && Service.Favours == Favours.Both
        && (Both(model => model.Patience is null) || (Both(model => model.Patience is not null) && Laws(a.Model.Patience!, b.Model.Patience!).Usual.Holds == OrderVerdict.Equal));

    /// <summary>Why some jobs may go unserved, which every theorem here excludes; otherwise null.</summary>
    public string? Losses =>
        !Both(model => model.Capacity is null) ? "the theorems allow no capacity limit" : !Both(model => model.Patience is null) ? "the theorems allow no jobs that give up" : null;

    /// <summary>Which system is not known to be stable; otherwise null.</summary>
    public string? Instability => (a.IsStable, b.IsStable) switch
    {
        (true, true) => null,
        (false, false) => "neither is known to be stable",
        (var first, _) => $"{(first ? "b" : "a")} is {((first ? b : a).Stability.Stable is null ? "not known to be stable" : "unstable")}",
    };

    public bool Both(Func<QueueModel, bool> holds) => holds(a.Model) && holds(b.Model);

    public bool Same<T>(Func<QueueModel, T> part) => EqualityComparer<T>.Default.Equals(part(a.Model), part(b.Model));

    public LawPair Laws(Law x, Law y) => new(x, y, a.CancellationToken);

    private static bool IsRecorded(Question question) => ReferenceEquals(question.Original.Service, question.Original.Trace?.Service);

    private static Conclusion JobByJob(Favours favours, string things, string better) =>
        new(favours, favours == Favours.Both ? $"the same {things}" : $"each of {(favours == Favours.A ? "a" : "b")}'s {things} at least as {better}");

    private Conclusion RecordedGaps() => (a.Original.Arrivals, b.Original.Arrivals) is (RecordedArrivals ofA, RecordedArrivals ofB) && ofA.Trace == ofB.Trace
        ? JobByJob(Conclusion.Smaller(ofB.Stretch, ofA.Stretch), "gaps", "long")
        : Conclusion.Fails("a replay can be ordered only against a replay of the same trace");

    private Conclusion ReplayedService()
    {
        if (IsRecorded(a) && IsRecorded(b))
        {
            return JobByJob(Conclusion.Smaller(b.Original.Speed, a.Original.Speed), "service times", "short");
        }

        // Drawn sizes are the same quantiles of both laws. Recorded ones have nothing to do with the draws.
        var (x, y) = (a.Model.Service, b.Model.Service);
        var favours = IsRecorded(a) || IsRecorded(b)
            ? (x.Maximum <= y.Minimum ? Favours.A : Favours.None) | (y.Maximum <= x.Minimum ? Favours.B : Favours.None)
            : Conclusion.From(Laws(x, y).Usual, "service times", "shorter").Favours;
        return favours == Favours.None ? Conclusion.Fails("on this path the service times need not be ordered job by job") : JobByJob(favours, "service times", "short");
    }
}

using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Restarts;

/// <summary>Whether a queue without a capacity survives its restarts.</summary>
internal static class RestartStability
{
    // Enough for the digits that the note prints.
    private const double NoteTolerance = 1e-5;

    // With more phases than this the search for the critical load takes too long for a note.
    private const int MostPhasesInNote = 12;

    public static Stability Of(QueueModel model)
    {
        if (RestartFacts.PaceWithoutRestarts(model) >= 1 - Stability.CriticalTolerance)
        {
            return Stability.Yes;
        }

        if (WhyCertainlyUnstable(model) is { } cause)
        {
            return new Stability(false, cause);
        }

        var threshold = Thresholds.For(model, CancellationToken.None);
        try
        {
            bool? stable = threshold.IsStable();
            return stable == true ? Stability.Yes : new Stability(stable, Explain(model, stable, threshold));
        }
        catch (AccuracyException setback)
        {
            return new Stability(null, $"the stability condition could not be evaluated: {setback.Message}");
        }
    }

    private static string? WhyCertainlyUnstable(QueueModel model)
    {
        bool keepsSize = model.Discipline == Discipline.LcfsRepeatIdentical;
        double fullLoad = Stability.NothingIsRandom(model) ? 1 + Stability.CriticalTolerance : 1 - Stability.CriticalTolerance;
        if (RestartFacts.LongJobsNeverEnd(model))
        {
            return model.Service.DecayRate == 0
                ? "the service law has a heavy tail, so long jobs are restarted too often at any load (the critical load is 0)"
                : "some jobs are longer than every gap and never finish, at any load (the critical load is 0)";
        }

        if ((keepsSize || model.Service.IsDeterministic || model.Service.IsExponential) && model.Load >= fullLoad && !RestartFacts.PatienceMatters(model))
        {
            return Stability.WhyOverloaded(model);
        }

        return keepsSize && model.Servers == 1 && model.Service.Maximum * (1 - Stability.CriticalTolerance) > model.Arrivals.Gaps?.Maximum && !model.Service.IsDeterministic
            ? $"some jobs are longer than every gap and never finish (the critical load is at most {model.Load * model.Arrivals.Gaps!.Maximum / model.Service.Maximum:G4})"
            : null;
    }

    private static string Explain(QueueModel model, bool? stable, Threshold threshold)
    {
        const string Cause = "restarts throw away too much work";
        Answer? critical;
        try
        {
            critical = model.Arrivals.AsMarkovian?.Phases > MostPhasesInNote && stable == false ? null : threshold.CriticalLoad(NoteTolerance);
        }
        catch (AccuracyException) when (stable == false)
        {
            critical = null;
        }

        string? where = critical switch
        {
            { Method: Method.Exact } => $"{critical.Value:G4}",
            { Method: Method.Bound, Low: 0 } => $"at most {critical.High:G4}",
            { Method: Method.Bound, High: double.PositiveInfinity } => $"at least {critical.Low:G4}",
            { Method: Method.Bound } => $"between {critical.Low:G4} and {critical.High:G4}",
            _ => null,
        };
        return (stable, where) switch
        {
            (false, null) => Cause,
            (false, _) => $"{Cause}: the critical load is {where}, and the load is {model.Load:G4}",
            (_, null) => Thresholds.Reason(critical!),
            _ => $"theory says only that the critical load is {where}, and the load is {model.Load:G4}",
        };
    }
}

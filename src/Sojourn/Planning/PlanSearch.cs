namespace Sojourn.Planning;

/// <summary>
/// The order of a plan's work. The targets that higher positions help set the boundary; the others then either hold there,
/// and close a window further up, or conflict with them.
/// </summary>
internal sealed class PlanSearch(Trials trials)
{
    private readonly Target[] helped = [.. trials.Targets.Where(trials.Axis.Helps)];
    private readonly Target[] opposed = [.. trials.Targets.Where(target => !trials.Axis.Helps(target))];
    private readonly Boundary overall = new(trials, trials.Targets);
    private readonly HashSet<Trial> completed = [];

    private bool MayTurn => trials.Targets.Any(target => trials.Axis.MayTurn(target.Figure));

    public QueuePlan Run()
    {
        bool isFinished = Finishes(Settle);
        Boundary? farEnd = null;
        if (overall.Above is { } answer)
        {
            if (completed.Add(answer))
            {
                trials.Complete(answer, isAnswer: true);
            }

            if (isFinished && opposed.Length > 0)
            {
                var end = new Boundary(trials, opposed, answer.Position);
                farEnd = Finishes(end.Locate) && Finishes(end.Confine) ? end : null;
            }
        }

        return new PlanConclusion(trials, helped, isFinished && !trials.IsInterrupted, MayTurn).Draw(farEnd);
    }

    private static bool Finishes(Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }

    // Any closer look may move the answer, so this goes round until one has withstood them all.
    private void Settle()
    {
        var boundary = new Boundary(trials, helped);
        for (bool isFirst = true; ; isFirst = false)
        {
            boundary.Locate();
            if (boundary.Above is { } lowest)
            {
                trials.Judge(lowest.Position, trials.Targets);
            }

            if (isFirst && MayTurn)
            {
                new Neighbourhood(trials).Search();
            }

            if (overall.Above is null)
            {
                ConfirmConflict(boundary);
            }

            if (overall.Above is not { } answer)
            {
                return;
            }

            overall.Narrow();
            if (overall.Above == answer && !Scrutinize(answer, answer == boundary.Above ? boundary : overall) && overall.Above == answer)
            {
                return;
            }
        }
    }

    // Returns whether it learnt anything that calls for another round.
    private bool Scrutinize(Trial answer, Boundary boundary)
    {
        if (completed.Add(answer))
        {
            trials.Complete(answer, isAnswer: true);
            return true;
        }

        if (trials.Axis.StepShortOf(answer.Position) is { } position && trials.Judge(position, trials.Targets) is var stepShort && completed.Add(stepShort))
        {
            trials.Complete(stepShort, isAnswer: false);
            return true;
        }

        if (trials.Sharpen(answer) || (boundary.Below is { } below && trials.Sharpen(below)))
        {
            return true;
        }

        // Where the event was never seen, no other position can show more.
        if (!PlanConclusion.RestsOnUnseen(answer, helped))
        {
            boundary.Confine();
        }

        return false;
    }

    // The opposed targets have their best chance at the lowest position that the others do not rule out.
    private void ConfirmConflict(Boundary boundary)
    {
        if (boundary.Above is not null)
        {
            boundary.Confine();
            if (PlanConclusion.BestChance(trials.Axis, boundary) is { } position)
            {
                trials.Judge(position, opposed);
            }
        }
    }
}

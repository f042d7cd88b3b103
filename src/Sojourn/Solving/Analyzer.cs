using Sojourn.Numerics;
using Sojourn.Simulation;
using Sojourn.Simulation.Replays;

namespace Sojourn.Solving;

/// <summary>The one entry point: picks a method for each figure.</summary>
internal static class Analyzer
{
    public static Analysis Run(QueueModel model, IReadOnlyList<Figure> figures, AnalysisOptions options, CancellationToken cancellationToken) =>
        Begin(new Question(model, options, cancellationToken), [.. figures.Distinct()])();

    /// <summary>Several questions. Theory and replays use one thread each and so run side by side; each simulation then has all the threads.</summary>
    public static IReadOnlyList<Analysis> RunAll(IReadOnlyList<Question> questions, IReadOnlyList<Figure> figures)
    {
        var finishes = new Func<Analysis>[questions.Count];
        Workers.ForEach(questions.Count, questions[0].Options.Threads, number => finishes[number] = Begin(questions[number], [.. figures.Distinct()]));
        return [.. finishes.Select(finish => finish())];
    }

    public static bool IsReplay(Question question)
    {
        var (method, hasTrace) = (question.Options.Method, question.Original.Trace is not null);
        Require.That(hasTrace || method != Method.Replay, "Only a trace can be replayed. For a model use --method auto, exact or simulation.");
        return hasTrace && (method is Method.Auto or Method.Replay);
    }

    /// <summary>Answers what theory can, and lists what is left for the simulator.</summary>
    public static AnswerSheet SolveWithoutSimulation(Question question, IReadOnlyList<Figure> figures)
    {
        Conditions.Check(question, figures);
        Fitting.TraceChecks.Warn(question);
        var sheet = new AnswerSheet(question);
        foreach (var figure in figures)
        {
            sheet.Add(figure);
        }

        return sheet;
    }

    public static IReadOnlyDictionary<Figure, Answer> InOrder(IReadOnlyList<Figure> figures, IReadOnlyDictionary<Figure, Answer> answers) =>
        new OrderedDictionary<Figure, Answer>(figures.Select(figure => KeyValuePair.Create(figure, answers[figure])));

    // Does all but simulate, and returns the rest of the work.
    private static Func<Analysis> Begin(Question question, Figure[] figures)
    {
        if (IsReplay(question))
        {
            var replayed = Replay.Run(question, figures);
            return () => new Analysis(question.Original, null, null, InOrder(figures, replayed), question.Warnings);
        }

        var sheet = SolveWithoutSimulation(question, figures);
        return () =>
        {
            var stability = question.Stability;
            if (sheet.ToSimulate.Count > 0)
            {
                var simulated = Simulator.Run(question, sheet.ToSimulate);
                sheet.TakeSimulated(simulated.Answers);
                stability = simulated.Finding ?? stability;
            }

            return new Analysis(question.Original, stability.Stable, stability.Note, InOrder(figures, sheet.Answers), question.Warnings);
        };
    }
}

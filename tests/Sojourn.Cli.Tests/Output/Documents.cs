namespace Sojourn.Cli.Tests.Output;

/// <summary>Documents with made-up answers of every kind, so that the formats are tested apart from the solvers.</summary>
internal static class Documents
{
    public const string Hostile = "=1+1,\"a\" | <b>*x*</b> [y](http://z) \u001b[2J\r\n# end";

    public static ResultDocument Mixed()
    {
        var infinite = Answer.Certain(double.PositiveInfinity, "it diverges");
        var slow = new Warning("not-converged", "Out of time.");
        return new ResultDocument
        {
            Model = new QueueModel(Arrivals.Poisson(40), Law.Exponential(0.02)),
            Results =
            {
                Row(Discipline.Fcfs, true, Answer.Certain(0.1, "a formula"), new Answer(0.25, 0.24, 0.26, Method.Bound, "a lattice")) with { Warnings = [slow] },
                Row(Discipline.Ps, true, new Answer(1.2345, 1.2045, 1.2645, Method.Simulation, "a run"), Answer.Unknown("no theorem")) with { Warnings = [slow] },
                Row(Discipline.LcfsRepeatIdentical, false, infinite, infinite) with { StabilityNote = "restarts waste too much" },
            },
        };
    }

    /// <summary>Users' text in every place that can hold it.</summary>
    public static ResultDocument WithHostileText()
    {
        var table = new Table(Hostile, [Hostile, "note"]);
        table.Add(Hostile, Hostile);
        var answer = Answer.Certain(1, Hostile);
        return new ResultDocument
        {
            Finding = Hostile,
            Trace = new LoadedTrace(Trace.FromGaps([1]), Hostile, [new Warning("skipped-rows", Hostile)], new() { ["file"] = Hostile }),
            Results = { Row(Discipline.Fcfs, null, answer, answer) with { Label = Hostile, Point = [new("service", Hostile)], Error = Hostile } },
            Tables = { table },
            Notes = { Hostile },
        };
    }

    public static ResultRow Row(Discipline discipline, bool? stable, Answer mean, Answer tail) =>
        new(discipline, stable, [new NamedAnswer(Figure.Parse("sojourn.mean"), mean), new NamedAnswer(Figure.Parse("wait.tail(1s)"), tail)]);
}

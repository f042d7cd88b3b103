namespace Sojourn.Cli.Tests.Output;

public sealed class TableFormatTests
{
    [Fact]
    public void EachDisciplineHasARowAndEachAnswerItsMethod() => Assert.Equal(
        """
        Arrivals  poisson(rate=40)
        Service   exp(mean=0.02)
        Queue     1 server, load 0.8

        discipline             stable  sojourn.mean     wait.tail(1s)
        ---------------------  ------  ------------  ----------------
        fcfs                   yes            0.1 s  0.24 to 0.26 [1]
        ps                     yes     1.23 ±0.03 s             ? [2]
        lcfs-repeat-identical  no          infinite      infinite

        Unstable (lcfs-repeat-identical): restarts waste too much.
        Simulated figures show their 95% confidence interval.

        Unmarked  exact: a formula (fcfs sojourn.mean); it diverges (lcfs-repeat-identical)
        With ±    simulation: a run
        [1]       bound: a lattice
        [2]       not known: no theorem

        """,
        Render(Documents.Mixed()).Output);

    [Fact]
    public void OneDisciplineGetsARowPerFigure()
    {
        var row = Documents.Row(Discipline.Srpt, null, Answer.Certain(0.1, "a formula"), Answer.Unknown("no theorem")) with { StabilityNote = "no theorem says" };
        Assert.Equal(
            """
            Fine.

            srpt            value  method
            -------------  ------  ---------------------
            sojourn.mean   100 ms  exact: a formula
            wait.tail(1s)       ?  not known: no theorem

            Stability is not known: no theorem says.

            """,
            Render(new ResultDocument { Finding = "Fine.", Results = { row } }).Output);
    }

    [Fact]
    public void TheMethodOfMostAnswersNeedsNoMark()
    {
        Answer plain = new(1, 1, 1, Method.Replay, "replay of the trace"), drawn = plain with { How = "replay with draws" };
        var document = new ResultDocument { Results = { Documents.Row(Discipline.Fcfs, null, plain, plain), Documents.Row(Discipline.Random, null, plain, drawn) } };
        Assert.Equal(
            ["fcfs                 1 s          1", "random               1 s          1 [1]", "", "Unmarked  replay of the trace", "[1]       replay with draws"],
            Render(document).Lines[2..]);
    }

    [Fact]
    public void TheLegendOfALongSweepStaysShortAndItsOneDisciplineTakesNoColumn()
    {
        var document = new ResultDocument();
        for (int i = 1; i <= 100; i++)
        {
            var run = new Answer(2, 1.5, 2.5, Method.Simulation, $"simulation {i}");
            document.Results.Add(Documents.Row(Discipline.Fcfs, true, run, run) with { Point = [new("servers", $"{i}")] });
        }

        var outcome = Render(document);
        Assert.Equal("servers  sojourn.mean  wait.tail(1s)", outcome.Lines[0]);
        Assert.Contains("Method  simulation 1 (servers=1); ", outcome.Output);
        Assert.Contains("and 84 more", outcome.Output.Replace("\n        ", " "));
        Assert.DoesNotContain("[", outcome.Output);
    }

    [Fact]
    public void RunsOfDifferentLengthsAreOneMethod()
    {
        static Answer Run(string jobs) => new(2, 1.5, 2.5, Method.Simulation, $"plain simulation, {jobs} jobs");
        var document = new ResultDocument { Results = { Documents.Row(Discipline.Fcfs, true, Run("20,000"), Run("900")), Documents.Row(Discipline.Ps, true, Run("1,000,000"), Run("900")) } };
        Assert.Equal("Method  plain simulation, 900 to 1,000,000 jobs", Render(document).Lines[^1]);
    }

    [Theory]
    [InlineData(40, 40)]
    [InlineData(80, 80)]
    [InlineData(250, 100)]
    [InlineData(0, 100)]
    public void ManyFiguresAndLongTextsAreSplitToFitTheWindow(int columns, int width)
    {
        string prose = string.Concat(Enumerable.Repeat("a long account ", 20)), word = new('x', 300);
        NamedAnswer[] figures = [.. Enumerable.Range(1, 12).Select(i => new NamedAnswer(Figure.Parse($"wait.p{i}"), new Answer(i, i - 0.5, i + 0.5, Method.Simulation, prose)))];
        var table = new Table(prose, ["law", "why", word]);
        table.Add(word, prose, Cell.Of(1));
        var document = new ResultDocument { Finding = prose, Tables = { table }, Notes = { word } };
        document.Results.AddRange(Disciplines.All.Select(discipline => new ResultRow(discipline, true, figures)));

        var outcome = Render(document, columns);
        Assert.Equal(width, outcome.Lines.Max(line => line.Length));
        Assert.All(figures, named => Assert.Equal(10, outcome.Output.Split($" {named.Answer.Value:F1} ±0.5 s").Length - 1));
        Assert.Equal(outcome.Lines.Count(line => line.StartsWith("discipline ", StringComparison.Ordinal)), outcome.Lines.Count(line => line.StartsWith("srpt ", StringComparison.Ordinal)));
    }

    [Fact]
    public void UsersTextCannotSteerTheTerminal() => Assert.DoesNotContain(Render(Documents.WithHostileText()).Output, c => char.IsControl(c) && c != '\n');

    private static Outcome Render(ResultDocument document, int columns = 0) => new Tool { Columns = columns }.Render(document, TableFormat.Write);
}

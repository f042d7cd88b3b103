namespace Sojourn.Cli.Tests.Output;

public sealed class CsvFormatTests
{
    [Fact]
    public void EachResultIsARowAndEachFigureFourColumns() => Assert.Equal(
        """
        discipline,stable,sojourn.mean,sojourn.mean.low,sojourn.mean.high,sojourn.mean.method,wait.tail(1s),wait.tail(1s).low,wait.tail(1s).high,wait.tail(1s).method
        fcfs,true,0.1,0.1,0.1,exact,0.25,0.24,0.26,bound
        ps,true,1.2345,1.2045,1.2645,simulation,,,,unknown
        lcfs-repeat-identical,false,Infinity,Infinity,Infinity,exact,Infinity,Infinity,Infinity,exact

        """,
        Render(Documents.Mixed()));

    [Fact]
    public void PointsComeFirstAndAFailedOneKeepsItsRow()
    {
        var good = new ResultRow(Discipline.Ps, true, [new NamedAnswer("load", Answer.Certain(0.5, ""))]) { Point = [new("load", "0.5"), new("discipline", "ps")] };
        var bad = new ResultRow(Discipline.Ps, null, []) { Point = [new("load", "-1"), new("discipline", "ps")], Error = "Wrong, sadly." };
        Assert.Equal(
            "point.load,discipline,stable,load,load.low,load.high,load.method,error\n0.5,ps,true,0.5,0.5,0.5,exact,\n-1,ps,,,,,,\"Wrong, sadly.\"\n",
            Render(new ResultDocument { Results = { good, bad } }));
    }

    [Fact]
    public void WithoutResultsTheFirstTableIsWrittenInSeconds()
    {
        var table = new Table("Title", ["@name", "time"]);
        table.Add("=a", Cell.Of(-0.25, Unit.Seconds));
        Assert.Equal("'@name,time\n'=a,-0.25\n", Render(new ResultDocument { Tables = { table } }));
    }

    [Theory]
    [InlineData("=SUM(A1)", "'=SUM(A1)")]
    [InlineData("+1", "'+1")]
    [InlineData("-1+2", "'-1+2")]
    [InlineData("\t@x", "' @x")]
    [InlineData("a;=b", "\"a;=b\"")]
    [InlineData("say \"a\",\nb", "\"say \"\"a\"\", b\"")]
    public void TextNeverStartsAFormulaOrARow(string text, string expected) => Assert.Equal(expected, CsvFormat.Text(text));

    private static string Render(ResultDocument document) => new Tool().Render(document, CsvFormat.Write).Output;
}

using System.Text.Json.Nodes;

namespace Sojourn.Cli.Tests.Output;

public sealed class JsonFormatTests
{
    [Fact]
    public void TheDocumentHasTheDocumentedShape()
    {
        var document = Documents.Mixed();
        document.Results.RemoveAt(0);
        var expected = JsonNode.Parse("""
            {
              "schema": 1,
              "model": { "arrivals": "poisson(rate=40)", "service": "exp(mean=0.02)", "servers": 1, "load": 0.8 },
              "results": [
                { "discipline": "ps", "stable": true, "figures": {
                  "sojourn.mean": { "value": 1.2345, "low": 1.2045, "high": 1.2645, "method": "simulation", "how": "a run" },
                  "wait.tail(1s)": { "value": null, "low": null, "high": null, "method": "unknown", "how": "not known: no theorem" } } },
                { "discipline": "lcfs-repeat-identical", "stable": false, "stability": "restarts waste too much", "figures": {
                  "sojourn.mean": { "value": "Infinity", "low": "Infinity", "high": "Infinity", "method": "exact", "how": "it diverges" },
                  "wait.tail(1s)": { "value": "Infinity", "low": "Infinity", "high": "Infinity", "method": "exact", "how": "it diverges" } } }
              ],
              "warnings": [ { "code": "not-converged", "message": "Out of time." } ]
            }
            """)!;
        Assert.Equal(expected.ToJsonString(), Render(document).Json.ToJsonString());
    }

    [Fact]
    public void AWarningThatSeveralDisciplinesShareComesOnce() => Assert.Single(Render(Documents.Mixed()).Json["warnings"]!.AsArray());

    [Fact]
    public void ACommandAddsItsOwnMembersAndPoints()
    {
        var row = new ResultRow(Discipline.Fcfs, null, []) { Point = [new("load", "0.7"), new("service", "det(1)")], Members = new() { ["extra"] = 1 } };
        var document = new ResultDocument { Results = { row }, Members = { ["low"] = Json.Number(double.NegativeInfinity) } };
        Assert.Equal(
            """{"schema":1,"results":[{"point":{"load":0.7,"service":"det(1)"},"discipline":"fcfs","stable":null,"figures":{},"extra":1}],"low":"-Infinity","warnings":[]}""",
            Render(document).Json.ToJsonString());
        Assert.Equal(Render(document), Render(document));
    }

    [Fact]
    public void UsersTextComesBackWholeAndCannotSteerTheTerminal()
    {
        const string Text = Documents.Hostile + "\u009b\u007f\u2028\u202e\u2066é😀";
        var outcome = Render(new ResultDocument { Finding = Text });
        Assert.Equal(Text, (string?)outcome.Json["finding"]);
        Assert.All(outcome.Lines, line => Assert.Equal(PlainText.Safe(line), line));
    }

    private static Outcome Render(ResultDocument document) => new Tool().Render(document, JsonFormat.Write);
}

using System.Text.Json.Nodes;

namespace Sojourn.Cli.Commands;

/// <summary>The stochastic orders between two laws.</summary>
internal sealed class OrderCommand : ICommand
{
    public string Name => "order";

    public string Summary => "Whether one law is smaller, or less variable, than another, in five stochastic orders.";

    public IReadOnlyList<Operand> Operands => [new("X", "A law, such as 'det(1)' or 'empirical(log.csv,column=ms)'."), new("Y", "The law to compare it with.")];

    public IReadOnlyList<FlagGroup> Flags => [];

    public IReadOnlyList<string> Examples =>
    [
        "sojourn order 'uniform(min=0.9,max=1.1)' 'uniform(min=0,max=2)'",
        "sojourn order 'exp(mean=1)' 'lognormal(mean=0.1,cv=0.5)' --format json",
    ];

    public ResultDocument Run(Invocation call)
    {
        Law x = Read("X", call.Operands[0], call), y = Read("Y", call.Operands[1], call);
        var comparison = LawComparison.Of(x, y, call.CancellationToken);
        (string Key, string Title, OrderFinding Finding)[] orders =
        [
            ("st", "usual", comparison.Usual), ("cx", "convex", comparison.Convex), ("icx", "increasing convex", comparison.IncreasingConvex),
            ("icv", "increasing concave", comparison.IncreasingConcave), ("lt", "Laplace", comparison.Laplace),
        ];
        Table ofOrders = new(null, ["order", "holds", "because"]), ofLaws = new(null, ["law", "failure rate", "because"]), csv = new(null, ["question", "answer", "because"]);
        JsonObject jsonOrders = [], jsonLaws = [];
        foreach (var (key, title, finding) in orders)
        {
            ofOrders.Add($"{key} ({title})", Spell(finding.Holds), finding.Because);
            csv.Add(key, Spell(finding.Holds), finding.Because);
            jsonOrders[key] = new JsonObject { ["holds"] = Spell(finding.Holds), ["because"] = finding.Because };
        }

        foreach (var (key, law, rate) in new[] { ("x", x, comparison.FailureRateOfX), ("y", y, comparison.FailureRateOfY) })
        {
            string kind = rate.Class.ToString().ToLowerInvariant();
            ofLaws.Add(key, kind, rate.Because);
            csv.Add($"failure-rate.{key}", kind, rate.Because);
            jsonLaws[key] = new JsonObject { ["spec"] = law.ToString(), ["mean"] = Json.Number(law.Mean), ["failure-rate"] = new JsonObject { ["class"] = kind, ["because"] = rate.Because } };
        }

        return new ResultDocument
        {
            Finding = Finding(comparison.Usual.Holds, comparison.Convex.Holds, [.. orders.Select(order => (order.Title, order.Finding.Holds))]),
            Subject = { new Line("X", Output.Subject.OfLaw(call.Operands[0].Trim(), x)), new Line("Y", Output.Subject.OfLaw(call.Operands[1].Trim(), y)) },
            Tables = { ofOrders, ofLaws },
            CsvTable = csv,
            Members = { ["laws"] = jsonLaws, ["orders"] = jsonOrders },
            Details = comparison,
        };
    }

    private static Law Read(string name, string spec, Invocation call)
    {
        try
        {
            return Law.Parse(spec, (path, column) => TraceFlags.ReadSamples(path, column, call));
        }
        catch (InputException problem)
        {
            throw new InputException($"{name}: {problem.Message}", problem);
        }
    }

    private static string Spell(OrderVerdict verdict) => verdict switch
    {
        OrderVerdict.XSmaller => "x<=y",
        OrderVerdict.YSmaller => "y<=x",
        _ => verdict.ToString().ToLowerInvariant(),
    };

    // The orders come strongest first, so the first that holds says most.
    private static string Finding(OrderVerdict usual, OrderVerdict convex, (string Title, OrderVerdict Holds)[] orders)
    {
        var (title, holds) = orders.FirstOrDefault(order => order.Holds is OrderVerdict.XSmaller or OrderVerdict.YSmaller);
        var (smaller, larger) = holds == OrderVerdict.XSmaller ? ("X", "Y") : ("Y", "X");
        return usual == OrderVerdict.Equal ? "X and Y are the same law."
            : title is null ? orders.All(order => order.Holds == OrderVerdict.Neither) ? "Neither law is smaller in any of the five orders." : "No order was shown to hold, and some are undecided."
            : holds == usual ? $"{smaller} is stochastically smaller than {larger}: none of its percentiles is larger."
            : holds == convex ? $"{smaller} has the same mean as {larger} and is less variable."
            : $"{smaller} is smaller than {larger} in the {title} order.";
    }
}

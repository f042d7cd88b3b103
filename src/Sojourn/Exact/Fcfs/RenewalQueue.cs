using Sojourn.Solving;

namespace Sojourn.Exact.Fcfs;

/// <summary>
/// GI/M/k. From k − 1 on, the number that arrivals see is geometric, and a wait is exponential. Time averages follow because
/// the queue passes from n − 1 to n jobs as often as it passes back.
/// </summary>
internal sealed class RenewalQueue(QueueModel model, CancellationToken cancellationToken) : SteadyState(model)
{
    private readonly RenewalRoot root = new(model.Arrivals.Gaps!, model.Service.Mean, model.Servers, cancellationToken);
    private readonly int servers = model.Servers;
    private readonly double load = model.Load;
    private Lazy<RenewalChain>? seenLow;

    public override string How => servers == 1 ? "the GI/M/1 root" : "the GI/M/k root and Takács's formula";

    public override double InputError => LoadRounding * (10 + Math.Sqrt(servers) + 1 / root.Slope);

    public override double MethodError => root.Error + TakacsSum.Error;

    public override double WaitChance => SeesNearlyFull * root.Ratio;

    public override double MeanWaiting => AllBusy * root.Ratio / root.Spare;

    public override Marginal Seen => Marginal.Mix(SeenLow.Chance, SeenLow.Table.Law, SeesNearlyFull, root.Queue.Plus(servers - 1)) with { Error = SeenLow.Error };

    public override Marginal Jobs => field ??= TimeAverage();

    public override Marginal Waiting => root.Queue.WithChance(AllBusy);

    public override Marginal Wait => Marginal.Exponential(root.WaitRate).WithChance(WaitChance);

    public override Marginal VirtualWait => Marginal.Exponential(root.WaitRate).WithChance(AllBusy);

    public override Marginal Sojourn => Marginal.Mix(1 - WaitChance, Marginal.Exponential(root.ServiceRate), WaitChance, Marginal.TwoStages(root.WaitRate, root.ServiceRate));

    // The chance that an arrival sees k − 1 jobs or more.
    private double SeesNearlyFull => TakacsSum.Chance;

    private double AllBusy => load * SeesNearlyFull;

    private TakacsSum TakacsSum => field ??= new TakacsSum(root);

    // A refusal is remembered too, so that each further figure gets it at once.
    private RenewalChain SeenLow => (seenLow ??= new(() => new RenewalChain(root, SeesNearlyFull, cancellationToken))).Value;

    public static ISolver? For(Question question) =>
        SteadyStateSolver.IsPlain(question) && question.Model is { Service.IsExponential: true, Arrivals.Gaps: not null }
            ? new SteadyStateSolver(question, () => new RenewalQueue(question.Model, question.CancellationToken))
            : null;

    private Marginal TimeAverage()
    {
        // The chance of an empty queue is known only as what the others leave, so no statistic below uses it.
        var seen = SeenLow.Table;
        double offered = load * servers, mean = offered + MeanWaiting, partlyBusy = SeenLow.Chance * offered * seen.Expect(n => 1.0 / (n + 1));
        var partly = new CountTable(seen.First + 1, [.. Enumerable.Range((int)seen.First, (int)(seen.Last - seen.First + 1)).Select(n => seen[n] / (n + 1))]).Law;
        var full = root.Queue.Plus(servers);

        // E N(N − mean), whose terms are larger than their sum by the factor in the error.
        double variance = SeenLow.Chance * offered * seen.Expect(n => n + 1 - mean) + AllBusy * (full.Variance() + full.Mean() * (full.Mean() - mean));
        return new Marginal(() => mean, () => variance, n => partlyBusy * partly.Tail(n) + AllBusy * full.Tail(n), full.Decay)
        {
            Error = SeenLow.Error,
            VarianceError = SeenLow.Error * mean / Math.Sqrt(variance) + LoadRounding * mean * mean / variance,
        };
    }
}

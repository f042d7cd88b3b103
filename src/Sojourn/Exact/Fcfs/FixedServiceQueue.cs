using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Fcfs;

/// <summary>
/// M/D/k. Whoever is in service now is gone one service time later, so the number present is the number that was waiting then
/// plus the arrivals since (Crommelin), and the number waiting is the maximum of a random walk.
/// </summary>
internal sealed class FixedServiceQueue(QueueModel model, CancellationToken cancellationToken) : SteadyState(model)
{
    private readonly PoissonWalk walk = new(model.Load * model.Servers, model.Servers, cancellationToken);
    private readonly double rate = model.Arrivals.Rate, service = model.Service.Mean, load = model.Load;
    private readonly int servers = model.Servers;

    public override string How => "Crommelin's M/D/k recursion, by ladder heights";

    public override double InputError => LoadRounding * (10 + Math.Sqrt(servers) + 1 / (1 - load));

    public override double MethodError => Estimate.Rounding * (10 + Math.Sqrt(servers));

    public override double WaitChance => field > 0 ? field : field = Exceeds(walk.Arrivals, servers - 1);

    public override double MeanWaiting => walk.Mean;

    public override Marginal Waiting => Marginal.Of(walk.Mean, walk.Mean + walk.Overdispersion, walk.Tail, walk.Decay) with { Error = PoissonWalk.TailError };

    public override Marginal Jobs =>
        Waiting with { Mean = () => MeanBusy + walk.Mean, Variance = () => MeanBusy + Waiting.Variance(), Tail = n => Exceeds(walk.Arrivals, n) };

    // Those who wait are the arrivals during one job's wait, which gives its moments.
    public override Marginal Wait =>
        Marginal.Of(walk.Mean / rate, walk.Overdispersion / (rate * rate), WaitTail, rate * Elementary.ExpM1(walk.Decay)) with { Error = PoissonWalk.TailError };

    public override Marginal Sojourn => Wait.Plus(service);

    public static ISolver? For(Question question) =>
        SteadyStateSolver.IsPlain(question) && question.Model is { Service.IsDeterministic: true, Arrivals.IsPoisson: true }
            ? new SteadyStateSolver(question, () => new FixedServiceQueue(question.Model, question.CancellationToken))
            : null;

    // Franx: with m − 1 ≤ x ÷ D < m, a job waits longer than x if those waiting mD − x before it came, with the arrivals since, number mk or more.
    private double WaitTail(double x)
    {
        double spans = x / service, whole = Math.Floor(spans);
        return spans > 1e30 ? 0 : Exceeds(CountTable.Poisson((1 - (spans - whole)) * load * servers), (whole + 1) * servers - 1);
    }

    // P(waiting + arrivals > n).
    private double Exceeds(CountTable arrivals, double n) => arrivals.Expect(count => count > n ? 1 : walk.Tail(n - count));
}

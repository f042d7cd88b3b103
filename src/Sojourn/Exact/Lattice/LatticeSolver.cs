using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Lattice;

/// <summary>GI/G/1 under FCFS with discrete gaps and service on a common lattice: the wait by Wiener-Hopf, and the rest by Takács' formulas.</summary>
internal sealed class LatticeSolver(Question question, Law gaps) : ISolver
{
    private const string How = "Wiener-Hopf factorisation on the lattice";
    private const string Takacs = "Takács' formula on the lattice wait";
    private const int MostUnits = 1 << 17;

    private readonly Law service = question.Model.Service;
    private readonly double load = question.Model.Load;
    private readonly double unit = CommonUnit.Of([.. gaps.Atoms.Values, .. question.Model.Service.Atoms.Values], MostUnits) ?? 0;
    private LatticeQueue[]? queues;
    private AccuracyException? refusal;

    public static ISolver? For(Question question) =>
        question.Model is { Discipline: Discipline.Fcfs, Servers: 1, Batch.IsSingle: true, Service: { IsDiscrete: true, Mean: > 0 }, Arrivals.Gaps: { IsDiscrete: true } gaps }
        && question.IsLossless && question.IsStable && question.Model.Load < 1 - Stability.CriticalTolerance
        && new LatticeSolver(question, gaps) is { unit: > 0 } solver ? solver : null;

    public Answer? Solve(Figure figure)
    {
        // A job of size zero is seen by those that arrive as it starts, which the formula for seen does not count.
        var law = figure.Quantity switch
        {
            Quantity.Wait => WaitPlus(0),
            Quantity.Sojourn => question.Size is { } size ? WaitPlus(size) : Sojourn(),
            Quantity.VirtualWait => VirtualWait(),
            Quantity.Jobs => Count((queue, n) => load * queue.Outlasts(n, residual: true), queue => unit * queue.MeanWait / gaps.Mean + load),
            Quantity.Waiting => Count((queue, n) => load * queue.Outlasts(n + 1, residual: true), queue => unit * queue.MeanWait / gaps.Mean),
            Quantity.Seen when service.Minimum > 0 => Count((queue, n) => queue.Outlasts(n + 1, residual: false), null),
            _ => null,
        };
        if (figure is not { Statistic: Statistic.Percentile, Quantity: Quantity.Wait or Quantity.Sojourn })
        {
            return law?.Solve(figure);
        }

        // These percentiles are lattice points, so they are found as those of a count.
        double shift = figure.Quantity == Quantity.Sojourn ? question.Size ?? 0 : 0;
        var steps = (law! with { Tail = k => law.Tail!(shift + k * unit) }).Solve(figure.Of(Quantity.Jobs))!;
        return Answer.Exact(shift + steps.Value * unit, How);
    }

    private ExactLaw WaitPlus(double size) => new(How)
    {
        Mean = () => Measure(queue => unit * queue.MeanWait + size),
        Variance = () => Measure(queue => unit * unit * queue.WaitVariance),
        Tail = x => Measure(queue => queue.WaitTail(CommonUnit.Floor(CommonUnit.Difference(x, size), unit))),
    };

    private ExactLaw Sojourn() => WaitPlus(service.Mean) with
    {
        Variance = () => Measure(queue => unit * unit * queue.WaitVariance + service.Variance),
        Tail = x => Measure(queue => queue.WorkTail(CommonUnit.Floor(x, unit), residual: false)),
    };

    // Jacobs and Schach, Theorem 4.3: with probability ρ it is a wait plus the residual of a service time, and otherwise zero.
    private ExactLaw VirtualWait()
    {
        double residual = service.Moment(2) / (2 * service.Mean), spread = service.Moment(3) / (3 * service.Mean) - residual * residual;
        return new ExactLaw(Takacs)
        {
            Mean = () => Measure(queue => load * (unit * queue.MeanWait + residual)),
            Variance = () => Measure(queue => load * (unit * unit * queue.WaitVariance + spread + (1 - load) * Math.Pow(unit * queue.MeanWait + residual, 2))),
            Tail = x => Measure(queue =>
            {
                double k = CommonUnit.Floor(x, unit);
                return load * double.Lerp(queue.WorkTail(k, residual: true), queue.WorkTail(k + 1, residual: true), Math.Clamp(x / unit - k, 0, 1));
            }),
            Scale = service.Mean,
        };
    }

    // Theorem 4.4: P(jobs > n) is ρ times the chance that a wait and a residual service time outlast n gaps.
    private ExactLaw Count(Func<LatticeQueue, double, double> tail, Func<LatticeQueue, double>? mean)
    {
        double Moment(LatticeQueue queue, int order)
        {
            double sum = 0;
            for (int n = 0; tail(queue, n) * (order == 1 ? 1 : 2 * n + 1) is var term && term > 1e-14 * sum; n++)
            {
                sum += term;
            }

            return sum;
        }

        return new ExactLaw(Takacs)
        {
            Mean = () => Measure(mean ?? (queue => Moment(queue, 1))),
            Variance = () => Measure(queue => Moment(queue, 2) - Math.Pow(Moment(queue, 1), 2)),
            Tail = n => Measure(queue => tail(queue, n)),
        };
    }

    // Two factorisations on different circles have independent errors, which their difference shows.
    private Estimate Measure(Func<LatticeQueue, double> of)
    {
        try
        {
            queues ??= refusal is null ? [Factorise(damping: 36), Factorise(damping: 32)] : throw refusal;
        }
        catch (AccuracyException tooLarge)
        {
            refusal = tooLarge;
            throw;
        }

        double value = of(queues[0]);
        return new Estimate(value, 4 * Math.Abs(value - of(queues[1])) + 1e-11 / (1 - load) * value);
    }

    private LatticeQueue Factorise(double damping) => new(gaps, service, unit, damping, question.CancellationToken);
}

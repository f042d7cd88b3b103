using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Fcfs;

/// <summary>The times of M/G/k/k, where a job is served at once or not at all.</summary>
internal static class LossSystem
{
    // What the laws' special functions and moments are good to.
    private const double LawError = 1e-12;

    public static Answer? Sojourn(Law service, Figure figure)
    {
        double? value = figure.Statistic switch
        {
            Statistic.Mean => service.Mean,
            Statistic.Variance => service.Variance,
            Statistic.Tail => service.Survival(figure.Threshold),
            Statistic.Percentile => figure.Level < 0.5 ? service.Quantile(figure.Level) : service.UpperQuantile(figure.UpperLevel),
            Statistic.Decay => service.DecayRate,
            Statistic.Index => service.TailIndex,
            _ => null,
        };
        if (value is not { } known)
        {
            return null;
        }

        var answer = Answer.Exact(Estimate.Relative(known, 100 * LawError), "nobody waits, so the sojourn is the service time");
        return figure.Statistic == Statistic.Tail ? answer.AtMostOne() : answer;
    }

    /// <summary>The time until a server is free. While all are busy, their remaining times are independent and of the equilibrium law.</summary>
    public static ExactLaw VirtualWait(Law service, int servers, Estimate allBusy)
    {
        double index = servers * (service.TailIndex - 1);
        Estimate Tail(double x)
        {
            var log = LogEquilibriumTail(service, x);
            return Estimate.Relative(allBusy.Value * Math.Exp(servers * log.Value), allBusy.RelativeError + servers * log.Error);
        }

        // Close above the order, most of a power law's moment lies beyond the largest double.
        Estimate Moment(int order) =>
            index <= order ? Estimate.Infinite
            : index < order + 0.5 || service.Atoms.Count > 100_000 ? throw new AccuracyException("the moments of the time until a server is free cannot be integrated for this law")
            : Integrate(x => order * Math.Pow(x, order - 1) * Tail(x).Value, service, servers, allBusy.RelativeError);

        return new ExactLaw("Erlang B with equilibrium remaining times")
        {
            Mean = () => Moment(1),
            Variance = () => Estimate.Variance(Moment(2), () => Moment(1)),
            Tail = Tail,
            Decay = () => Estimate.Relative(servers * service.DecayRate, LawError),
            Index = () => Estimate.Relative(index, LawError),
            Scale = service.Mean / servers,
        };
    }

    private static Estimate Integrate(Func<double, double> f, Law service, int servers, double relativeError)
    {
        double scale = service.Mean / servers, end = Math.Min(service.Maximum, 1e60 * service.Mean);
        double[] points = [0, scale, 4 * scale, 16 * scale, 64 * scale, .. service.Landmarks, .. service.Atoms.Values];
        var integral = Quadrature.Integrate(f, [.. points.Where(x => x < end).Order(), end], 1e-11);
        return integral + new Estimate(0, integral.Value * (relativeError + 100 * LawError));
    }

    // ln(E (S − x)⁺ ÷ E S), from whichever side keeps its digits.
    private static Estimate LogEquilibriumTail(Law service, double x)
    {
        double below = service.TruncatedMoment(1, x) / service.Mean;
        if (below < 0.5)
        {
            return Estimate.Relative(Elementary.Log1P(-below), LawError);
        }

        double above = service.MomentAbove(1, x), excess = above - x * service.Survival(x);
        return excess > 0 ? new Estimate(Math.Log(excess / service.Mean), LawError * above / excess) : new Estimate(double.NegativeInfinity, 0);
    }
}

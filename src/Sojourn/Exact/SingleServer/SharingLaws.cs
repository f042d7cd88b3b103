using System.Numerics;
using Sojourn.Laws;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.SingleServer;

/// <summary>Waits and sojourn times under processor sharing, in a stable queue.</summary>
internal sealed class SharingLaws(WholeBacklog backlog)
{
    private const string Formula = "processor-sharing formulas";

    private Law Service => backlog.Service;

    private InvertedTime FcfsWait => field ??= BlindOrderLaws.Workload(backlog);

    // Yashkov: the variance for size x is 2/(1 − ρ)² times the tail of the FCFS wait, integrated twice up to x.
    private Inversion TwiceIntegrated => field ??= new Inversion(s => FcfsWait.TailTransform(s) is var (value, noise) ? (value / s / s, noise / s.Magnitude / s.Magnitude) : default)
    {
        MaxTerms = Math.Min(1000, 1e6 / FcfsWait.Cost),
        CancellationToken = backlog.CancellationToken,
    };

    /// <summary>The wait of a job of one positive size.</summary>
    public TimeLaw Wait(double size)
    {
        bool isOnlySize = Service.IsDeterministic && Math.Abs(size - Service.Mean) <= 1e-14 * size;
        var time = () => Service.IsExponential ? ExponentialSharing.Wait(backlog, size) : isOnlySize ? FixedWait() : null;
        var moments = new ExactLaw(Formula)
        {
            Mean = () => Estimate.Relative(size * backlog.Load / backlog.Spare, backlog.Rounding),
            Variance = () => Variance(size),
            Decay = () => time() is { } known ? Estimate.Relative(known.Decay, 1e-11 + 10 * backlog.Rounding) : null,
            Index = () => Estimate.Infinite,
            Scale = size / backlog.Spare,
            Accuracy = 1e-6,
        };
        return new TimeLaw(moments) { How = "inversion of the processor-sharing transform", Tail = () => time()?.ToTail(backlog.CancellationToken) };
    }

    /// <summary>The wait, or with <paramref name="served"/> the sojourn time, of an arbitrary job.</summary>
    public TimeLaw Overall(bool served)
    {
        double stretch = (served ? 1 : backlog.Load) / backlog.Spare;
        var law = backlog.Describe(Formula, () => (stretch * Service.Mean, stretch * stretch * Service.Variance), () => backlog.Rates.Busy, backlog.Index);

        // Mandjes and Zwart's condition for the decay rate holds for every law here that is unbounded.
        return new TimeLaw(law with { Variance = () => law.Variance!() + MeanVariance(0), Decay = double.IsFinite(Service.Maximum) ? null : law.Decay, Accuracy = 1e-6 })
        {
            How = served ? "Pollaczek's integral for processor sharing" : "inversion of the processor-sharing transform",
            Tail = Service.IsExponential ? () => served ? ExponentialSharing.Tail(backlog, 1) : ExponentialSharing.Wait(backlog, null).ToTail(backlog.CancellationToken) : null,
        };
    }

    public ExactLaw Slowdown() => new(Formula)
    {
        Mean = () => Estimate.Relative(1 / backlog.Spare, backlog.Rounding),
        Variance = () => 1 / Service.Survival(0) * MeanVariance(2),
        Accuracy = 1e-6,
    };

    // E[Var(S)/S^power; S > 0].
    private Estimate MeanVariance(int power)
    {
        if (Service.Atoms.Count > 2000)
        {
            throw new AccuracyException("the service law has too many atoms for the variance under processor sharing");
        }

        // For a tiny job the FCFS tail is the load throughout, and no job has a larger variance than that would give.
        double Bound(double x) => backlog.Load * Math.Pow(x, 2 - power) / (backlog.Spare * backlog.Spare);
        double least = 1e-9 * Service.Mean, most = Math.Min(Service.UpperQuantile(1e-40), 1e40 * Service.Mean);
        var known = new Dictionary<double, Estimate>();
        Estimate At(double x) => x < least ? Estimate.Relative(Bound(x), 1e-8) : known.TryGetValue(x, out var found) ? found : known[x] = Math.Pow(x, -power) * Variance(x);
        var value = Service.Expect(x => At(x).Value, from: 0, to: most, tolerance: 1e-8);
        double error = Service.Expect(x => At(x).Error, from: 0, to: most, tolerance: 0.5).Value;

        // Far out the variance grows in proportion to the size, as under LCFS-resume, which bounds it.
        double beyond = power > 0 ? Bound(1) * Service.Survival(most) : Service.MomentAbove(1, most) * backlog.Loads[1] / Math.Pow(backlog.Spare, 3);
        return value + new Estimate(0, 2 * error + beyond);
    }

    private Estimate Variance(double size) => 2 / (backlog.Spare * backlog.Spare) * TwiceIntegrated.At(size, value => 3e-8 * value);

    // Ott (1984), with the service time as the unit: the sojourn transform is 1/(1 + (s + s²·E(s + ρ))/(1 − ρ)), E(w) = (e^w − 1 − w)/w².
    private InvertedTime FixedWait()
    {
        var (load, spare, size) = (backlog.Load, backlog.Spare, Service.Mean);
        Complex Complement(Complex s) => s.Real < 30
            ? 1 - spare * Complex.Exp(s) / (spare + s + s * s * SecondRemainder(s + load))
            : 1 - spare * Math.Exp(-load) * (s + load) * (s + load) / (s * s + load * (s + (s + load) * spare) * Complex.Exp(-s - load));
        double decay = Roots.IncreasingFrom(theta => theta - spare - theta * theta * SecondRemainder(load - theta).Real, spare);
        return new InvertedTime(s => Complement(s * size), load - spare * Elementary.ExpM1(-load), decay / size)
        {
            Cancelling = 1,
            Ripples = FcfsWait.Ripples,
            Cost = 8,
        };
    }

    private static Complex SecondRemainder(Complex w)
    {
        if (w.Magnitude > 1)
        {
            return (Complex.Exp(w) - 1 - w) / (w * w);
        }

        Complex sum = 1;
        for (int n = 20; n > 2; n--)
        {
            sum = 1 + sum * w / n;
        }

        return sum / 2;
    }
}

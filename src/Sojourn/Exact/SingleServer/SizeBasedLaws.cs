using System.Numerics;
using Sojourn.Laws;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.SingleServer;

/// <summary>Waits and sojourn times under SJF, SRPT and FB, where they depend on the job's size.</summary>
internal sealed class SizeBasedLaws(Discipline discipline, WholeBacklog backlog)
{
    private const int MostAtoms = 200;

    private readonly SizeAverages averages = new(backlog.Rate, backlog.Service, backlog.CancellationToken);
    private readonly Lazy<(double UnservedRate, double Load2, double Load3)> served = new(() => Overload.Served(backlog));

    private Law Service => backlog.Service;

    private bool Preempts => discipline != Discipline.Sjf;

    private string Formula => discipline switch { Discipline.Sjf => "Phipps's formula", Discipline.Srpt => "the Schrage-Miller formula", _ => "Schrage's formula for FB" };

    /// <summary>The mean and variance of the wait of one size.</summary>
    public (double Mean, double Variance) Wait(SizeState state) => discipline switch
    {
        Discipline.Fb => state.FbWait(),
        Discipline.Srpt => state.SrptWait(served.Value.UnservedRate),
        _ => state.UntilStart(served.Value.Load2, served.Value.Load3),
    };

    /// <summary>The wait of a job of one size. The queue may be overloaded, so long as the work that this job waits for is not.</summary>
    public TimeLaw Wait(double size)
    {
        double load = Overload.LoadUpTo(discipline, backlog, size), spare = 1 - load;
        Estimate Moment(Func<SizeState, double> f) => Rounded(averages.At(size, f), spare);
        var capped = CappedBacklog.Truncated(backlog, size);
        var overtaking = discipline == Discipline.Fb ? capped : CappedBacklog.Smaller(backlog, size);
        var decay = new Lazy<double>(() => Decay(size, overtaking.Rates));
        var moments = new ExactLaw(Formula)
        {
            Mean = () => Moment(state => Wait(state).Mean),
            Variance = () => Moment(state => Wait(state).Variance),
            Decay = () => Preempts || backlog.IsStable ? Estimate.Relative(decay.Value, 1e-12 + 3e-14 / spare) : null,
            Index = () => Preempts || backlog.IsStable ? Estimate.Relative(Preempts ? double.PositiveInfinity : backlog.Index - 1) : null,
            Scale = (size + (Preempts ? 0 : Service.Mean)) / spare,
        };
        InvertedTime Time() => discipline switch
        {
            Discipline.Fb => capped.Time(s => Elementary.Either(BusyLaws.ClearingWorkload(capped, s), -Elementary.ExpM1(-size * capped.Delay(s))), Delayed(size, capped.Load)) with
            {
                Cancelling = capped.Load,
                Ripples = RipplesOf(capped),
                Atoms = sums => WaitAtoms(sums, size),
            },
            Discipline.Srpt => Swept(size, false, () => overtaking.Rates.Summit, decay.Value, Delayed(size, capped.Load)) with
            {
                Atoms = sums => WaitAtoms(sums, size),
                Edge = (size, SrptEdge(size, capped.Load)),
            },
            _ => backlog.Time(s => SjfComplement(s, s + overtaking.Delay(s), size), backlog.Load) with
            {
                Decay = decay.Value,
                Cancelling = backlog.Load,
                Cost = 4 * overtaking.InflowCost + backlog.InflowCost,
            },
        };
        return WithTail(moments, () => discipline == Discipline.Fb ? AcrossCusps(Time().ToTail(backlog.CancellationToken), size)
            : !backlog.IsStable ? null
            : load == 0 ? OnlyBlocked(size) : Time().ToTail(backlog.CancellationToken));
    }

    /// <summary>The wait, or with <paramref name="isServed"/> the sojourn time, of an arbitrary job in a stable queue.</summary>
    public TimeLaw Overall(bool isServed)
    {
        double MeanOf(SizeState state) => Wait(state).Mean + (isServed ? state.Size : 0);
        var mean = new Lazy<Estimate>(() => Rounded(averages.Mean(state => Wait(state).Mean), backlog.Spare) + Estimate.Relative(isServed ? Service.Mean : 0));

        // The largest jobs set the tail. Unless they share one size, all others overtake them, as in a busy period (Nuyens and Zwart).
        bool topAtom = discipline != Discipline.Fb && Service.Atoms.MassAt(Service.Maximum) > 0;
        var overtaking = new Lazy<TailRates>(() => topAtom ? CappedBacklog.Smaller(backlog, Service.Maximum).Rates : backlog.Rates);
        double Rate() => overtaking.Value.ToClear(backlog.Rates.Root);
        var moments = backlog.Describe(Formula, () => default, Rate, backlog.Index - (Preempts ? 0 : 1)) with
        {
            Mean = () => mean.Value,
            Variance = () => Rounded(averages.Mean(state => Wait(state).Variance + Math.Pow(MeanOf(state) - mean.Value.Value, 2)), backlog.Spare),
            Scale = Service.Mean / Math.Sqrt(backlog.Spare),
        };

        // A job's time is roughly the mean for its size. Without preemption, one long job ahead is enough as well.
        double Guess(double level)
        {
            double size = Service.UpperQuantile(level), load = Overload.LoadUpTo(discipline, backlog, size);
            double own = (isServed ? size : 0) + (Preempts ? (size * load + backlog.Rate * Service.TruncatedMoment(2, size) / (2 - 2 * load)) / (1 - load) : 0);
            return Preempts ? own : Math.Max(own, Roots.IncreasingFrom(x => level - backlog.Rate * Service.MomentAbove(1, x), Service.Mean, 0.1));
        }

        var law = WithTail(moments, () =>
        {
            if (Preempts && Service.Atoms.Count > MostAtoms)
            {
                throw new AccuracyException($"the exact distribution is limited to {MostAtoms} distinct service times");
            }

            double positive = isServed ? Service.Survival(0) + (Preempts ? 0 : Service.Cdf(0) * backlog.Load)
                : averages.Mean(state => Delayed(state.Size, state.Capped(state.LargerRate).Load)).Value;
            Atoms Sojourns(AtomSums sums) => sums.Mix(Service.Atoms.Values.Zip(Service.Atoms.Masses, (size, mass) => (mass, sums.Add(WaitAtoms(sums, size), new([isServed ? size : 0], [1])))));
            var time = Swept(null, isServed, () => overtaking.Value.Summit, Rate(), positive) with { Atoms = backlog.HasAtoms ? Sojourns : null };
            return time.ToTail(backlog.CancellationToken);
        });
        return law with { Guess = Guess };
    }

    private static Estimate Rounded(Estimate estimate, double spare) => estimate + new Estimate(0, double.IsFinite(estimate.Value) ? estimate.Value * 5e-15 / spare : 0);

    private TimeLaw WithTail(ExactLaw moments, Func<TimeTail?> tail) =>
        new(moments) { How = $"inversion of the {discipline.Name().ToUpperInvariant()} transform", Accuracy = Preempts ? 1e-4 : 1e-6, Tail = tail };

    // Under FB the wait has atoms at the multiples of the size. If the density of service is infinite at 0, so is that of the wait
    // just above them, where inversion all but stalls. From below the tail is smooth, and can be extrapolated.
    private TimeTail AcrossCusps(TimeTail tail, double size)
    {
        Estimate Tail(double t, Func<double, double> allowed)
        {
            if (Math.Abs(Math.IEEERemainder(t, size)) > 1e-13 * t)
            {
                return tail.Within(t, allowed);
            }

            var below = Enumerable.Range(1, 5).Select(steps => tail.Within(t - steps * size / 20, value => allowed(value) / 30)).ToArray();
            Estimate Extrapolate(double[] weights) => new(below.Zip(weights, (each, weight) => weight * each.Value).Sum(), below.Zip(weights, (each, weight) => Math.Abs(weight) * each.Error).Sum());
            var (quartic, cubic) = (Extrapolate([5, -10, 10, -5, 1]), Extrapolate([4, -6, 4, -1]));
            return quartic + new Estimate(-WaitAtoms(new AtomSums(t + size / 2), size).Masses.ElementAtOrDefault((int)Math.Round(t / size)), Math.Abs(quartic.Value - cubic.Value));
        }

        return Service is { OriginIndex: < 1, Atoms.Count: 0, Kinks: [] } ? new TimeTail(tail.Positive, Tail) { Roughly = tail.Roughly, AtomNear = tail.AtomNear } : tail;
    }

    // Under FB the density is made of tails of busy periods, whose steps are small.
    private Ripple[] RipplesOf(Backlog overtaking) =>
        [.. overtaking.Ripples.Select(ripple => discipline == Discipline.Fb && ripple.Shape == RippleShape.Kinks ? ripple with { Shape = RippleShape.SlightKinks } : ripple)];

    // Jobs of the same size are ahead if they are there, but do not overtake.
    private Complex SjfComplement(Complex s, Complex z, double size) =>
        (z * backlog.Load - backlog.Inflow(z)) / (Service.Atoms.MassAt(size) is > 0 and var tie ? s + backlog.Rate * tie * Elementary.ExpM1(-z * size) : s);

    // The work ahead decays like the FCFS wait of the jobs up to this size, or under SJF like a blocking job if that is slower.
    private double Decay(double size, TailRates overtaking) => discipline == Discipline.Fb ? overtaking.Busy
        : !Preempts && Service.DecayRate == 0 ? 0
        : overtaking.ToClear(Math.Min(Service.Atoms.MassAt(size) > 0 ? CappedBacklog.Smaller(backlog, Math.BitIncrement(size)).Rates.Root : double.PositiveInfinity, Preempts ? double.PositiveInfinity : Service.DecayRate));

    private InvertedTime Swept(double? size, bool isServed, Func<double> summit, double decay, double positive)
    {
        double tolerance = Preempts ? 1e-10 : 1e-12, load = size is { } x ? Overload.LoadUpTo(Discipline.Fb, backlog, x) : backlog.Load;
        var sweep = new SizeSweep(backlog.Rate, Service, discipline, size, backlog.CancellationToken) { Tolerance = tolerance, Summit = summit, Served = isServed, Blocking = Preempts ? null : backlog };
        double sizes = Service.Atoms.CountUpTo(size ?? double.PositiveInfinity) + (Service.IsDiscrete ? 0 : 200), blockings = Preempts ? 0 : Service.Atoms.Count + 10;
        return new InvertedTime(sweep.Complement, positive, decay)
        {
            Precision = frequency => 8 * Elementary.MachineEpsilon / Math.Clamp(Math.Sqrt(frequency * load / backlog.Rate), 1 - load, 1),
            Cancelling = load,
            Ripples = RipplesOf(backlog),
            Bias = Service.IsDiscrete ? 0 : 1e4 * tolerance,
            Cost = 10 + 10 * sizes + blockings * backlog.InflowCost / 4,
        };
    }

    // P(wait > 0): a job is held up by work that it finds, or by one that overtakes it while it is served.
    private double Delayed(double size, double cappedLoad) => !Preempts ? backlog.Load
        : cappedLoad - (1 - cappedLoad) * Elementary.ExpM1(-Math.Max(0, backlog.Rate * size * backlog.Positive - (discipline == Discipline.Srpt ? cappedLoad : 0)));

    // What is left of a blocking job is at most this job's size, so the density of the wait drops there, if nothing overtakes.
    private double SrptEdge(double size, double cappedLoad)
    {
        double tie = Service.Atoms.MassAt(size), larger = Service.Survival(size), undisturbed = Math.Exp(-backlog.Rate * size * (backlog.Positive - larger - tie));
        return backlog.Rate * (larger / (1 - cappedLoad) + tie) * undisturbed * (1 - Delayed(size, cappedLoad));
    }

    // A wait lands on an atom only if the job starts at once.
    private Atoms WaitAtoms(AtomSums sums, double size)
    {
        var capped = CappedBacklog.Truncated(backlog, size);
        if (discipline == Discipline.Fb || (Preempts && Service.IsDiscrete))
        {
            return sums.Mix([(capped.Spare, discipline == Discipline.Fb ? capped.DelayAtoms(sums, size) : Preemptions(sums, size))]);
        }

        return new Atoms([0], [1 - Delayed(size, capped.Load)]);
    }

    // Under SRPT the jobs that overtake change each time the work left passes an atom.
    private Atoms Preemptions(AtomSums sums, double size)
    {
        var (sizes, total) = (AtomSums.Positive(AtomSums.Below(Service.Atoms, size)), AtomSums.Zero);
        for (int i = 0; i < sizes.Count; i++)
        {
            double next = i + 1 < sizes.Count ? sizes.Values[i + 1] : size;
            var smaller = AtomSums.Below(sizes, next);
            total = sums.Add(total, sums.Delay(next - sizes.Values[i], smaller, backlog.Rate, smaller.Masses.Sum()));
        }

        return total;
    }

    // With no work ahead and none to overtake, a job waits only for the rest of the one in service.
    private TimeTail OnlyBlocked(double size)
    {
        Estimate Tail(double t) => Preempts ? Estimate.Relative(backlog.Rate * backlog.Positive * Math.Max(0, size - t)) : backlog.Rate * Service.Expect(x => x - t, from: t);
        return new TimeTail(Tail(0).Value, (t, _) => Tail(t));
    }
}

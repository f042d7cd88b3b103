using System.Numerics;
using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Exact.Restarts;

/// <summary>
/// The mean number of jobs that a backlog completes within one gap: the renewal function of the service law, averaged over the gap
/// (Asmussen and Glynn, Theorem 4.2). Its jumps are enumerated, and its continuous part comes from its transform.
/// </summary>
internal sealed class RenewalCount
{
    private const double Tie = 1e-13, Damping = 22, Negligible = 1e-11;
    private const int MostJumps = 20_000, MostJumpWork = 1_000_000, MostValues = 200, MostInversionWork = 400_000_000;

    private readonly Law gaps;
    private readonly Law service;
    private readonly CancellationToken cancellationToken;
    private readonly BandedInversion later;

    // Each job of positive size comes after this many of size zero, on average.
    private readonly double zeros;

    // Sums of positive atoms, ascending, with the mean number of completions at each.
    private readonly List<(double Time, double Mass)> jumps = [];
    private readonly PriorityQueue<double, double> pending = new();

    public RenewalCount(Law gaps, Law service, CancellationToken cancellationToken)
    {
        (this.gaps, this.service, this.cancellationToken) = (gaps, service, cancellationToken);
        zeros = service.Cdf(0) / service.Survival(0);
        later = new BandedInversion(LaterTransform, Damping, mostTerms: 4096);
        Extend(0, 1);
    }

    public static bool Covers(Law gaps, Law service) => service.Atoms.Count <= MostValues && (service.IsDiscrete || gaps.Atoms.Count <= 20_000);

    /// <summary>The count when arrivals come <paramref name="pace"/> times as fast.</summary>
    public Estimate At(double pace)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var count = new Estimate(zeros * gaps.Survival(0), 0) + Jumps(pace) + (service.IsDiscrete ? default : Continuous(pace));
        return count + new Estimate(0, Estimate.Rounding * count.Value);
    }

    private void Extend(double time, double mass)
    {
        var atoms = service.Atoms;
        for (int i = atoms.CountUpTo(0); i < atoms.Count && mass > 1e-20; i++)
        {
            pending.Enqueue(mass * atoms.Masses[i] * (1 + zeros), time + atoms.Values[i]);
        }
    }

    private bool HasJump(int index)
    {
        if (index == jumps.Count && index < Math.Min(MostJumps, MostJumpWork / Math.Max(1, service.Atoms.Count)) && pending.TryPeek(out _, out double time))
        {
            double mass = 0;
            while (pending.TryPeek(out _, out double next) && next <= time * (1 + Tie))
            {
                mass += pending.Dequeue();
            }

            jumps.Add((time, mass));
            Extend(time, mass);
        }

        return index < jumps.Count;
    }

    private Estimate Jumps(double pace)
    {
        List<(double Time, double Count, double Sum)> steps = [];
        double count = 0, sum = 0, reached = 1;
        for (int i = 0; reached > 1e-18 && HasJump(i); i++)
        {
            // A job that ends as the next one arrives is done; the jobs of size zero behind it have not been started.
            var (time, mass) = jumps[i];
            double tie = gaps.Atoms.Count > 0 ? Tie : 0;
            reached = gaps.Survival(time * pace * (1 - tie));
            sum += mass * (reached + (zeros > 0 ? zeros * gaps.Survival(time * pace * (1 + tie)) : 0));
            count += mass * (1 + zeros);
            steps.Add((time, count + zeros, sum));
        }

        if (reached <= 1e-18 || pending.Count == 0)
        {
            return new Estimate(sum, 0);
        }

        if (!service.IsDiscrete)
        {
            return new Estimate(sum, reached * (1 + zeros) * pending.UnorderedItems.Sum(item => item.Element) / (1 - (service.Atoms.Masses.Sum() - service.Cdf(0)) * (1 + zeros)));
        }

        // Past the last jump the renewal function is replaced by its asymptote, which is off by at most 1 + scv (Lorden).
        double mean = service.Mean, spread = service.Moment(2) / (mean * mean);
        double CutAt(int i) => steps[i].Sum + gaps.MomentAbove(1, steps[i].Time * pace) / (pace * mean) + gaps.Survival(steps[i].Time * pace) * (spread / 2 - 1 - steps[i].Count);
        double value = CutAt(steps.Count - 1), atoms = gaps.Atoms.Masses.Skip(gaps.Atoms.CountUpTo(steps[^1].Time * pace)).Sum();
        double change = Math.Max(Math.Abs(value - CutAt(steps.Count / 2)), Math.Abs(value - CutAt(steps.Count / 5)));
        return new Estimate(value, Math.Min(reached * spread, 4 * change + atoms * spread));
    }

    private Estimate Continuous(double pace)
    {
        double FirstDone(double t) => service.Cdf(t) - service.Atoms.Masses.Take(service.Atoms.CountUpTo(t)).Sum();
        double[] bends = [.. service.Kinks.Concat(service.Atoms.Values).SelectMany(x => new[] { x * pace, 2 * x * pace })];
        var first = gaps.Expect(gap => FirstDone(gap / pace), from: 0, hints: [.. bends, .. service.Landmarks.Select(x => x * pace)]);

        // Below `from` a second completion is negligible. Above `to` the count is close to the gap over the mean.
        double from = pace * service.Quantile(Math.Min(0.5, Math.Sqrt(Negligible) / Math.Pow(1 + zeros, 2))), to = Math.Max(from, gaps.Mean);
        double Doubt(double gap) => gaps.Survival(gap) + RenewalBracket.ExcessBeyond(gaps, service, gap, pace);
        for (int i = 0; i < 60 && Doubt(to) > Negligible; i++)
        {
            to *= 2;
        }

        from = Math.Max(from, gaps.Quantile(Negligible) / 2);
        double detail = (service.Quantile(0.75) - service.Quantile(0.25)) is > 0 and var range ? range : service.Mean;
        Dictionary<double, Estimate> known = [];
        Estimate Later(double gap) => known.TryGetValue(gap, out var value) ? value
            : later.Work > MostInversionWork ? throw new AccuracyException("the renewal function has too many steep steps to invert")
            : known[gap] = later.At(gap / pace, Math.Min(1e-3, 5e-9 / Math.Max(1e-9, gaps.Survival(gap / 2))), beside: 1, Math.Max(detail, gap / pace / 200));
        var body = gaps.Expect(gap => Later(gap).Value, from, to, bends, tolerance: 2e-8);
        double error = gaps.Expect(gap => Later(gap).Error, from, to, bends, tolerance: 0.3).Value + 5 * Math.Exp(-Damping) * (1 + body.Value);
        double beyond = gaps.MomentAbove(1, to) / (pace * service.Mean);
        return first + body + new Estimate(beyond, error + Doubt(to) + 2 * Negligible);
    }

    // Of the renewal function less its jumps and less the first completion, whose kinks are the sharpest.
    private (Complex Value, double Error) LaterTransform(Complex s)
    {
        cancellationToken.ThrowIfCancellationRequested();
        Complex complement = service.TransformComplement(s), atoms = 0;
        foreach (var (value, mass) in service.Atoms.Values.Zip(service.Atoms.Masses))
        {
            atoms += mass * Complex.Exp(-s * value);
        }

        var smooth = 1 - complement - atoms;
        return (smooth * (1 / (complement * (1 - atoms)) - 1) / s, 4e-15 / (complement * s).Magnitude);
    }
}

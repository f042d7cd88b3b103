using Sojourn.Numerics;

namespace Sojourn.Exact.Buffers;

/// <summary>
/// No preemption, in any order that is blind to sizes. With Y jobs arriving during a service, the weights of the levels obey
/// P(Y = 0)·u(n) = P(Y ≥ n)·u(0) + Σ P(Y > n − i)·u(i), and a period that one job starts passes level b with probability
/// u(b) ÷ (u(0) + … + u(b)).
/// </summary>
internal sealed class RunToEndTheory(QueueModel model, CancellationToken cancellationToken) : BufferTheory(model, cancellationToken)
{
    /// <summary>The limit when a service can bring any number of jobs, so that each level depends on all before it.</summary>
    public const int MostLevelsOfLongJobs = 100_000;

    private readonly LevelWeights weights = new(cancellationToken);
    private ServiceArrivals? arrivals;

    public override Interruptions PerJob => field ??= Interruptions.Resuming(Service, Rate, CancellationToken);

    public override int Limit => field > 0 ? field : field = LimitFor(Math.Max(
        MostLevelsOfLongJobs,
        MostProducts / (ServiceArrivals.PoissonReach(Rate * Service.UpperQuantile(1e-300)) * (Batch.Sizes?.Maximum ?? 3 * Batch.Mean))));

    protected override double ErrorPerLevel => Limit > MostLevelsOfLongJobs ? 1e-15 : 5e-15;

    public override double OverflowsFirst(int room, double peakTail) => 1 / (1 + 1 / Odds(room + 1));

    /// <summary>u(level) ÷ (u(0) + … + u(level − 1)).</summary>
    public double Odds(int level)
    {
        Arrivals(level);
        return weights.Odds(level);
    }

    // A light tail underflows at a level that its decay rate foretells, so the lists need not go as far as asked.
    public override void Prepare(int level) => Arrivals(level < 512 || Decay.Value == 0 ? level : (int)Math.Min(level, 750 / Decay.Value));

    public override double[] WeightsBelow(int capacity)
    {
        Prepare(capacity);
        int last = (int?)Roots.FirstInteger(level => Odds((int)level) == 0, 0, capacity - 1) ?? capacity - 1;
        return weights.Below(last + 1);
    }

    // Arrivals see time averages, so the time spent full is counted in the batches that find the queue full. Services start
    // at each level as often as admitted jobs find it, except that an empty queue waits for a batch.
    public override double WeightOfFull(double[] admitted)
    {
        int capacity = admitted.Length;
        double[] findingFull = Arrivals(capacity).FindingFull;
        var sum = default(CompensatedSum);
        sum.Add(admitted[0] * Batch.Survival(capacity - 1) * Rate * Service.Mean);
        for (int room = Math.Min(capacity - 1, findingFull.Length); room > 0; room--)
        {
            sum.Add((admitted[capacity - room] + admitted[0] * Batch.Probability(capacity - room)) * findingFull[room - 1]);
        }

        return sum.Value;
    }

    // The root z > 1 of E z^Y = z, or the point where E z^Y turns infinite if that comes first.
    protected override double FindDecay() => Service.DecayRate == 0 ? 0 : Roots.IncreasingFrom(
        rate => Rate * Batch.Growth(rate) is < double.PositiveInfinity and var tilt && -Service.TransformComplement(-tilt) is >= 0 and var growth
            ? Math.Log(Elementary.Log1P(growth) / rate)
            : double.PositiveInfinity,
        1 / Batch.Mean);

    private ServiceArrivals Arrivals(int length)
    {
        if (arrivals is not null && (arrivals.IsComplete || arrivals.Length >= length))
        {
            return arrivals;
        }

        length = Math.Max(length, Math.Min(Limit + 1, Math.Max(128, 4 * (arrivals?.Length ?? 0))));
        arrivals = new ServiceArrivals(Service, Rate, Batch, length, CancellationToken);
        double[] moreThan = arrivals.MoreThan is [] ? [0] : arrivals.MoreThan;

        // Near load 1 the deep levels hang on the drift, so P(Y = 0) is taken from it: E Y = load.
        double none = arrivals.IsComplete && EffectiveLoad <= 1 ? 1 - EffectiveLoad + Elementary.Sum(moreThan.AsSpan(1)) : arrivals.None;
        double[] first = [.. moreThan.Select(tail => tail / Math.Max(none, 1 / LevelWeights.LargestCoefficient))];
        weights.Use(first, first[1..]);
        return arrivals;
    }
}

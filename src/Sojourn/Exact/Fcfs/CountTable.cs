using Sojourn.Numerics;

namespace Sojourn.Exact.Fcfs;

/// <summary>The law of a count, tabulated over the stretch outside of which its probabilities are too small for a double.</summary>
internal sealed class CountTable
{
    public const int MaxStates = 5_000_000;

    // Weights run from the first at the mode down to the second, so that none of them is subnormal.
    private const double WeightAtMode = 1e250, NegligibleWeight = 1e-80;

    private readonly double[] probabilities;

    /// <summary>Takes the array over: the weights of <paramref name="first"/> and the counts after it, in any scale.</summary>
    public CountTable(long first, double[] weights)
    {
        double total = Elementary.Sum(weights);
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] /= total;
        }

        (First, probabilities) = (first, weights);
    }

    public long First { get; }

    public long Last => First + probabilities.Length - 1;

    public Marginal Law => field ??= Summarise();

    public double this[long count] => count < First || count > Last ? 0 : probabilities[count - First];

    /// <summary>The law on 0 to <paramref name="last"/> with P(n) ÷ P(n − 1) = ratio(n), which must fall through 1 at the mode.</summary>
    public static CountTable Unimodal(Func<long, double> ratio, double mode, double last)
    {
        if (Math.Min(mode, last) > 1e15)
        {
            throw TooLarge();
        }

        long peak = (long)Math.Clamp(mode, 0, last), first = peak;
        List<double> weights = [WeightAtMode];
        for (; first > 0 && weights[^1] > NegligibleWeight; first--)
        {
            Append(weights, weights[^1] / ratio(first));
        }

        weights.Reverse();
        for (long n = peak + 1; n <= last && weights[^1] > NegligibleWeight; n++)
        {
            Append(weights, weights[^1] * ratio(n));
        }

        return new CountTable(first, [.. weights]);
    }

    /// <summary>The Poisson law, conditioned to be at most <paramref name="last"/>.</summary>
    public static CountTable Poisson(double mean, double last = double.PositiveInfinity) => Unimodal(n => mean / n, mean, last);

    /// <summary>The law with P(n + 1) ÷ P(n) = ratios[n], from the count 0 on. It may have several modes.</summary>
    public static CountTable FromRatios(double[] ratios)
    {
        // A sum of logarithms would carry the rounding of a large number into every weight, so the exponent is kept apart.
        double[] weights = [1, .. ratios];
        long[] exponents = new long[weights.Length];
        for (int n = 1; n < weights.Length; n++)
        {
            double weight = weights[n - 1] * ratios[n - 1];
            int shift = Math.ILogB(weight);
            (weights[n], exponents[n]) = (Math.ScaleB(weight, -shift), exponents[n - 1] + shift);
        }

        long largest = exponents.Max();
        return new CountTable(0, [.. weights.Zip(exponents, (weight, exponent) => Math.ScaleB(weight, (int)Math.Max(exponent - largest, -2000)))]);
    }

    public double Expect(Func<long, double> f)
    {
        var sum = default(CompensatedSum);
        for (int i = 0; i < probabilities.Length; i++)
        {
            sum.Add(probabilities[i] * f(First + i));
        }

        return sum.Value;
    }

    private static void Append(List<double> weights, double weight) => weights.Add(weights.Count < MaxStates ? weight : throw TooLarge());

    private static AccuracyException TooLarge() => new($"the number present spreads over more than {MaxStates:N0} values");

    private Marginal Summarise()
    {
        double mean = Expect(n => n);
        double[] beyond = CompensatedSum.FromEnd(probabilities.AsSpan(1));
        return Marginal.Of(mean, Expect(n => (n - mean) * (n - mean)), n => n < First ? 1 : n >= Last ? 0 : beyond[(long)n - First], double.PositiveInfinity);
    }
}

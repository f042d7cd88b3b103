using System.Numerics;
using Sojourn.Numerics;

namespace Sojourn.Exact.Lattice;

/// <summary>
/// The random walk of service less gap on a lattice, stopped when either falls beyond its table. Spitzer's identity gives its
/// Wiener-Hopf factors: the logarithm of the falling one is the part of −ln(1 − E z^X) with powers up to zero.
/// </summary>
internal sealed class LatticeWalk
{
    /// <summary>The longest transform, which takes some 400 MB in all.</summary>
    public const int LargestSize = 1 << 22;

    // Gaps rarer than this are left out of the table, and accounted for like the longest jobs.
    private const double RareGap = 1e-16;

    private readonly double damping;
    private readonly CancellationToken cancellationToken;

    // A rate at which E e^(rate·X) is still below 1, near the largest such.
    private readonly double rate;

    /// <param name="gaps">The law of the gaps, which is rounded against <paramref name="service"/>.</param>
    /// <param name="service">The service law.</param>
    /// <param name="damping">Aliased terms shrink by e to minus this.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public LatticeWalk(Law gaps, LatticeLaw service, double damping, CancellationToken cancellationToken)
    {
        (Service, this.damping, this.cancellationToken) = (service, damping, cancellationToken);
        double longest = (gaps.IsDiscrete ? gaps.Maximum : gaps.UpperQuantile(RareGap)) / service.Step + 2, count = 0;
        Size = 3.0 * service.Count;
        do
        {
            count = Math.Max(service.Count, Math.Min(longest, Math.Min(Math.Max(1.1 * Size, 1.5 * count), LargestSize)));
            Gaps = new LatticeLaw(gaps, service.Step, (int)count, service.Side.Opposite(), cancellationToken);
            rate = 0.95 * Series.RateBelowOne(Growth, 24.0 / service.Count);
            Size = Math.Max(Series.Padding * service.Count, service.Count + 2 * damping / rate);
        }
        while (count < Math.Min(longest, service.Count + 2 * damping / rate) && count < LargestSize && Size <= LargestSize);
    }

    public LatticeLaw Service { get; }

    public LatticeLaw Gaps { get; }

    /// <summary>The length of transform that keeps aliasing down; the caller checks it against <see cref="LargestSize"/>.</summary>
    public double Size { get; }

    /// <summary>
    /// Bounds the chance that a gap beyond the table ends a busy period and yet leaves the walk within the length of the
    /// service table: it must have been high before (Chernoff).
    /// </summary>
    public double LongGapRisk => Gaps.Overflow * Series.At(Service.Masses, rate) * Math.Exp(-rate * (Gaps.Count - Service.Count)) / (1 - Growth(rate));

    /// <summary>U(y): the expected number of weak descending ladder points, the start included, that lie within y of it.</summary>
    public double[] DescendingRenewals()
    {
        var (side, count, fft) = (Service.Side, Service.Count, new Fft((int)Math.Ceiling(Size)));
        double tilt = (float)(damping / fft.Size);
        var spectrum = new Spectrum(fft, Service.Masses, tilt).Times(new Spectrum(fft, Gaps.Masses, -tilt).Reverse());
        double aliasing = Aliasing(tilt, fft.Size);
        if (!(spectrum.Peak < 1 && aliasing < 1))
        {
            throw new AccuracyException("the load is too close to 1 for the precision of a double");
        }

        cancellationToken.ThrowIfCancellationRequested();
        var (tilted, error) = spectrum.Map(MinusLogOfComplement, 1 / (1 - spectrum.Peak)).Invert();
        double[] untilt = Series.Powers(tilt, count), logarithm = new double[count];
        for (int j = 0; j < count; j++)
        {
            logarithm[j] = Math.Max(0, tilted[-j & (fft.Size - 1)]) * untilt[j];
        }

        cancellationToken.ThrowIfCancellationRequested();
        double[] renewals = Series.Exp(logarithm, side);
        CompensatedSum sum = default;
        double squares = 0;
        for (int y = 0; y < count; y++)
        {
            // Errors that add up to e in the logarithm change the sum by a factor of at most e^e. Aliasing only adds.
            sum.Add(renewals[y]);
            squares += untilt[y] * untilt[y];
            renewals[y] = sum.Value * Math.Exp((int)side * (error * Math.Sqrt(squares) + 1e-13 + (side == Side.Lower ? aliasing : 0)));
        }

        return renewals;
    }

    private static Complex MinusLogOfComplement(Complex z) =>
        new(-0.5 * Math.Log((1 - z.Real) * (1 - z.Real) + z.Imaginary * z.Imaginary), Math.Atan2(z.Imaginary, 1 - z.Real));

    private double Growth(double at) => Series.At(Service.Masses, at) * Series.At(Gaps.Masses, -at);

    // The coefficients are non-negative and sum to −ln(1 − E e^(θX)) when tilted by θ: Chernoff's bound, once for each direction.
    private double Aliasing(double tilt, int size)
    {
        double Total(double at) => -1.01 * Math.Log(1 - Growth(at));
        double slight = tilt / 20;
        return Total(rate) * Math.Exp(rate * Service.Count - (rate - tilt) * size) + Total(slight) * Math.Exp(slight * (Service.Count + size) - tilt * size);
    }
}

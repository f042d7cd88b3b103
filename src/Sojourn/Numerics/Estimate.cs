namespace Sojourn.Numerics;

/// <summary>A computed number and an estimate of its absolute error.</summary>
internal readonly record struct Estimate(double Value, double Error)
{
    /// <summary>Allows for rounding in a formula of a few dozen operations.</summary>
    public const double Rounding = 1e-14;

    public static Estimate Infinite => new(double.PositiveInfinity, 0);

    public double RelativeError => Error == 0 ? 0 : Error / Math.Abs(Value);

    public static Estimate Relative(double value, double relativeError = Rounding) =>
        new(value, double.IsFinite(value) ? Math.Abs(value) * relativeError : 0);

    /// <summary>E X² − (E X)². The mean is asked for only if the second moment is finite.</summary>
    public static Estimate Variance(Estimate second, Func<Estimate> mean) =>
        double.IsFinite(second.Value) && mean() is var first ? second - new Estimate(first.Value * first.Value, 2 * first.Value * first.Error) : second;

    public static Estimate operator +(Estimate a, Estimate b) => new(a.Value + b.Value, a.Error + b.Error);

    public static Estimate operator -(Estimate a, Estimate b) => new(a.Value - b.Value, a.Error + b.Error);

    public static Estimate operator *(double factor, Estimate a) => new(factor * a.Value, Math.Abs(factor) * a.Error);
}

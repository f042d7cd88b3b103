namespace Sojourn.Numerics;

/// <summary>The direction in which every error of a computation must go.</summary>
internal enum Side
{
    Lower = -1,

    /// <summary>No direction: the best estimate.</summary>
    Nearest = 0,
    Upper = 1,
}

internal static class Sides
{
    /// <summary>Covers the relative error of a law's functions, and of a sum of a few million non-negative terms.</summary>
    public const double Slack = 1e-9;

    public static Side Opposite(this Side side) => (Side)(-(int)side);

    /// <summary>Moves a non-negative number outward by a relative error.</summary>
    public static double Pad(this Side side, double value, double relativeError = Slack) => value * (1 + (int)side * relativeError);

    /// <summary>Moves an estimate of a non-negative number outward by an absolute error.</summary>
    public static double Shift(this Side side, double value, double error) => Math.Max(0, side == Side.Nearest ? value : value + (int)side * error);

    /// <summary>Does a piece of work for each side, at the same time if more than one thread is allowed.</summary>
    public static void Both(int threads, Action lower, Action upper) => Workers.ForEach(2, threads, number => (number == 0 ? lower : upper)());

    public static (T Lower, T Upper) Both<T>(int threads, Func<Side, T> compute)
    {
        var results = new T[2];
        Both(threads, () => results[0] = compute(Side.Lower), () => results[1] = compute(Side.Upper));
        return (results[0], results[1]);
    }

    /// <summary>Tightens bounds on a sequence that is known not to increase, so that they do not increase either.</summary>
    public static double[] Descending(this Side side, double[] bounds)
    {
        for (int i = 1, j = bounds.Length - 2; j >= 0; i++, j--)
        {
            if (side == Side.Upper)
            {
                bounds[i] = Math.Min(bounds[i], bounds[i - 1]);
            }
            else
            {
                bounds[j] = Math.Max(bounds[j], bounds[j + 1]);
            }
        }

        return bounds;
    }
}

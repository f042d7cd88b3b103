using System.Globalization;
using System.Numerics;
using Sojourn.Numerics;

namespace Sojourn.Exact.Transient;

/// <summary>Counts times in whole ticks, so that sums which are equal as written are equal: 0.1 + 0.2 is 0.3, and three thirds are 1.</summary>
internal sealed class Clock
{
    // Up to here a fraction that ties with a double is surely the one that was meant.
    private const int MostUnits = 1_000_000;

    // Leaves room in 128 bits for sums of a billion times.
    private const int MostBits = 94;

    private readonly double speed;
    private readonly BigInteger divisor;
    private readonly int exponent;
    private readonly bool isDecimal;

    /// <param name="times">The gaps, and any other time that is to be compared with sums of them.</param>
    /// <param name="sizes">The service times at speed 1.</param>
    /// <param name="speed">Divides the sizes.</param>
    public Clock(double[] times, double[] sizes, double speed)
    {
        this.speed = speed;
        if (CommonUnit.Of([.. times, .. sizes.Select(size => size / speed)], MostUnits) is { } unit)
        {
            Tick = unit;
            return;
        }

        // Otherwise each number is its shortest decimal. Times are multiplied by the speed, which is exact where dividing the sizes is not.
        var written = times.Select(time => Decimal(time, speed)).Concat(sizes.Select(size => Decimal(size, 1))).Where(number => !number.Digits.IsZero).DefaultIfEmpty((1, 0)).ToList();
        exponent = written.Min(number => number.Exponent);
        var whole = written.Select(Whole).ToList();
        divisor = whole.Aggregate(BigInteger.GreatestCommonDivisor);
        if ((whole.Max() / divisor).GetBitLength() > MostBits)
        {
            throw new AccuracyException("the times span more than 28 digits, the limit of the exact transient method");
        }

        (isDecimal, Tick) = (true, double.Parse($"{divisor}e{exponent}", CultureInfo.InvariantCulture) / speed);
    }

    /// <summary>The seconds in a tick.</summary>
    public double Tick { get; }

    public Int128 OfTime(double time) => isDecimal ? (Int128)(Whole(Decimal(time, speed)) / divisor) : (Int128)Math.Round(time / Tick);

    public Int128 OfSize(double size) => isDecimal ? (Int128)(Whole(Decimal(size, 1)) / divisor) : (Int128)Math.Round(size / speed / Tick);

    private static (BigInteger Digits, int Exponent) Decimal(double value, double factor)
    {
        static (BigInteger Digits, int Exponent) Shortest(double number)
        {
            string[] parts = number.ToString("R", CultureInfo.InvariantCulture).Split('E'), mantissa = parts[0].Split('.');
            int power = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
            return (BigInteger.Parse(string.Concat(mantissa), CultureInfo.InvariantCulture), power - (mantissa.Length > 1 ? mantissa[1].Length : 0));
        }

        var (first, second) = (Shortest(value), Shortest(factor));
        return (first.Digits * second.Digits, first.Exponent + second.Exponent);
    }

    private BigInteger Whole((BigInteger Digits, int Exponent) number) => number.Digits.IsZero ? 0 : number.Digits * BigInteger.Pow(10, number.Exponent - exponent);
}

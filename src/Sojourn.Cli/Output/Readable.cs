using System.Globalization;

namespace Sojourn.Cli.Output;

/// <summary>Numbers and answers for people: in a fitting unit, with no more digits than the interval supports.</summary>
internal static class Readable
{
    private const int Digits = 4;

    // Past this, digits of a double are rounding noise.
    private const int MostDigits = 14;

    // A run in which nothing is random has a margin of mere rounding.
    private const int MostSimulatedDigits = 7;

    public static string Number(double value, Unit unit = Unit.None, DisplayUnit? shared = null)
    {
        var shown = DisplayUnit.For(value, unit, shared);
        return double.IsFinite(value) ? Point(value / shown.Size, 0) + shown.Suffix : Point(value, 0);
    }

    /// <summary>An exact value stands alone, a simulated one has its ±, and a bracket or a lopsided interval shows its ends.</summary>
    public static string Answer(Answer answer, Unit unit = Unit.None, DisplayUnit? shared = null)
    {
        if (!answer.IsKnown || (double.IsInfinity(answer.Value) && answer.Low == answer.High))
        {
            return Point(answer.Value, 0);
        }

        double typical = double.IsFinite(answer.Value) && answer.Value != 0 ? answer.Value : double.IsFinite(answer.High) && answer.High != 0 ? answer.High : answer.Low;
        var shown = DisplayUnit.For(typical, unit, shared);
        var (value, low, high) = (answer.Value / shown.Size, answer.Low / shown.Size, answer.High / shown.Size);
        double error = Math.Max(value - low, high - value);
        string text = answer.Method switch
        {
            _ when !double.IsFinite(error) => Range(low, high),
            _ when HasMargin(answer) => error == 0 ? Point(value, 0) + " ±0" : WithMargin(value, error),
            Method.Simulation or Method.Bound when error > 0 => Range(low, high),
            _ when low < 0 && high > 0 => "≈0",
            _ => error <= Math.Abs(value) / 10 ? Point(value, error) : Range(low, high),
        };
        return double.IsInfinity(low) && double.IsInfinity(high) ? text : text + shown.Suffix;
    }

    /// <summary>Whether an answer is shown with ±: simulated, not lopsided, and with a margin that reaches below zero only if the interval does.</summary>
    public static bool HasMargin(Answer answer)
    {
        var (below, above) = (answer.Value - answer.Low, answer.High - answer.Value);
        return answer.Method == Method.Simulation && double.IsFinite(below + above)
            && Math.Max(below, above) <= 3 * Math.Min(below, above) && (answer.Low < 0 || above <= answer.Value);
    }

    private static string Point(double value, double error)
    {
        if (!double.IsFinite(value) || value == 0)
        {
            return double.IsNaN(value) ? "?" : value == 0 ? "0" : value > 0 ? "infinite" : "-infinite";
        }

        int place = DefaultPlace(value);

        // A load or a probability of 0.99999 is not 1.
        if (Math.Abs(1 - value) is > 1e-12 and < 1e-3)
        {
            place = Math.Min(place, Exponent(1 - value));
        }

        place = error > 0 ? Math.Max(place, Exponent(2 * error) + 1) : place;
        return Write(value, Math.Min(place, Exponent(value)), value, MidpointRounding.AwayFromZero, trim: true);
    }

    private static string WithMargin(double value, double error)
    {
        double size = Math.Max(Math.Abs(value), error);
        int place = Math.Max(PlaceOf(error), Exponent(size) - MostSimulatedDigits);
        string center = Write(value, place, size, MidpointRounding.AwayFromZero), margin = Write(error, place, size, MidpointRounding.ToPositiveInfinity);
        return center.IndexOf('e') is > 0 and var power ? $"({center[..power]} ±{margin[..margin.IndexOf('e')]}){center[power..]}" : $"{center} ±{margin}";
    }

    // The ends are rounded outwards, so that what is shown still holds.
    private static string Range(double low, double high)
    {
        string End(double end, MidpointRounding rounding)
        {
            int place = double.IsFinite(high - low) ? Math.Min(PlaceOf(high - low), Exponent(end) - 1) : Exponent(end) - 2;
            return end == 0 ? "0" : Write(end, Math.Max(place, Exponent(end) - MostDigits), end, rounding, trim: true);
        }

        return (double.IsFinite(low), double.IsFinite(high)) switch
        {
            (true, true) => $"{End(low, MidpointRounding.ToNegativeInfinity)} to {End(high, MidpointRounding.ToPositiveInfinity)}",
            (true, false) => $"≥ {End(low, MidpointRounding.ToNegativeInfinity)}",
            (false, true) => $"≤ {End(high, MidpointRounding.ToPositiveInfinity)}",
            _ => "?",
        };
    }

    private static bool IsScientific(double size) => Math.Abs(size) is < 1e-4 or >= 1e10;

    private static int Exponent(double value) => value == 0 ? 0 : (int)Math.Floor(Math.Log10(Math.Abs(value)));

    // Whole numbers keep all their digits: 12345 servers are not 12350.
    private static int DefaultPlace(double value) => IsScientific(value) ? Exponent(value) + 1 - Digits : Math.Min(0, Exponent(value) + 1 - Digits);

    // One digit of an error, or two if the first is a 1.
    private static int PlaceOf(double error) => Exponent(error / 2);

    /// <summary>Rounds to a multiple of 10^<paramref name="place"/>, in the notation that suits a number like <paramref name="size"/>.</summary>
    private static string Write(double value, int place, double size, MidpointRounding rounding, bool trim = false)
    {
        int power = IsScientific(size) ? Exponent(size) : 0;

        // In two steps, as 10^323 overflows. The cast keeps 15 digits, so 0.30000000000000004 is not rounded up.
        decimal scaled = (decimal)(value * Math.Pow(10, -(power / 2)) * Math.Pow(10, power / 2 - power));
        int decimals = power - place;
        decimal step = (decimal)Math.Pow(10, Math.Max(0, -decimals));
        decimal rounded = decimals >= 0 ? Math.Round(scaled, decimals, rounding) : Math.Round(scaled / step, 0, rounding) * step;
        if (trim && power != 0 && Math.Abs(rounded) == 10)
        {
            (rounded, power) = (rounded / 10, power + 1);
        }

        string digits = rounded.ToString("F" + Math.Max(0, decimals), CultureInfo.InvariantCulture);
        return (trim && decimals > 0 ? digits.TrimEnd('0').TrimEnd('.') : digits) + (power == 0 ? "" : $"e{power}");
    }
}

namespace Sojourn.Cli.Output;

/// <summary>The unit that a number is shown in.</summary>
/// <param name="Size">In seconds, square seconds or per second.</param>
/// <param name="Suffix">What follows the number.</param>
internal sealed record DisplayUnit(double Size, string Suffix)
{
    private const double Year = 365.25 * 86400;

    private static readonly DisplayUnit None = new(1, "");

    /// <summary>The unit that suits the value, or the one it shares with its column if it reads well enough in that.</summary>
    public static DisplayUnit For(double value, Unit unit, DisplayUnit? shared = null)
    {
        value = Math.Abs(value);
        if (shared is not null && value / shared.Size is 0 or (>= 0.1 and < 10_000))
        {
            return shared;
        }

        var (size, name) = TimeUnit(unit switch { Unit.SquareSeconds => Math.Sqrt(value), Unit.PerSecond => value is > 0 and < 0.01 ? 60 / value : 1, _ => value });
        return unit switch
        {
            Unit.Seconds => new DisplayUnit(size, $" {name}"),
            Unit.SquareSeconds => new DisplayUnit(size * size, $" {name}²"),
            Unit.PerSecond => new DisplayUnit(1 / size, $"/{name}"),
            _ => None,
        };
    }

    private static (double Seconds, string Name) TimeUnit(double seconds) => seconds switch
    {
        0 => (1, "s"),
        < 1e-6 => (1e-9, "ns"),
        < 1e-3 => (1e-6, "µs"),
        < 1 => (1e-3, "ms"),
        < 600 => (1, "s"),
        < 3 * 3600 => (60, "min"),
        < 3 * 86400 => (3600, "h"),
        < 3 * Year => (86400, "d"),
        _ => (Year, "yr"),
    };
}

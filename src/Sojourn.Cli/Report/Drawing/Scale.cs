using System.Globalization;

namespace Sojourn.Cli.Report.Drawing;

/// <summary>Places values along an axis, and picks its ends, unit and ticks.</summary>
internal sealed class Scale
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    private const int MostTicks = 8;

    private readonly bool isLog;
    private readonly double from, to;

    /// <summary>With <paramref name="rounds"/>, the ends that are not given move out to the next tick.</summary>
    public Scale(ChartAxis axis, IReadOnlyList<double> values, bool rounds)
    {
        isLog = axis.IsLog;
        double least = axis.From ?? values.Min(), most = Math.Max(least, axis.To ?? values.Max());
        if (most - least <= 1e-6 * Math.Abs(most))
        {
            (least, most) = isLog ? (axis is { From: not null, To: null } ? least : least / 10, most * (axis.To is null ? 10 : 1)) : most == 0 ? (axis.From ?? -1, 1) : (least - Math.Abs(most) / 2, most + Math.Abs(most) / 2);
        }

        var unit = DisplayUnit.For(isLog ? Math.Sqrt(least) * Math.Sqrt(most) : Math.Max(-least, most) / 2, axis.Unit);
        Title = unit.Suffix.Length == 0 ? axis.Title : $"{axis.Title} ({(unit.Suffix[0] == '/' ? $"per {unit.Suffix[1..]}" : unit.Suffix.Trim())})";
        (from, to) = (Warp(least), Warp(most));
        if (axis.Names is { } names)
        {
            (from, to, Ticks) = (0.5, names.Count + 0.5, [.. names.Select((name, index) => (index + 1.0, name))]);
            return;
        }

        var (low, high) = (Warp(least / unit.Size), Warp(most / unit.Size));
        double step = isLog ? Math.Max(1, Math.Ceiling((high - low) / MostTicks)) : Math.Max(axis.IsWhole ? 1 : 0, RoundStep((high - low) / (MostTicks - 1)));
        double[] ticks = isLog && high - low < 2.5 ? WithinDecades(low, high) : [.. Multiples(step, low, high).Select(Unwarp)];
        const double slack = 1e-9;
        double margin = slack * (high - low);
        from = rounds && axis.From is null ? Warp(ticks.Last(tick => Warp(tick) <= low + margin) * unit.Size) : from;
        to = rounds && axis.To is null ? Warp(ticks.First(tick => Warp(tick) >= high - margin) * unit.Size) : to;
        ticks = [.. ticks.Where(tick => Share(tick * unit.Size) is >= -slack and <= 1 + slack)];
        bool usesPowers = ticks.Any(tick => tick != 0 && Math.Abs(tick) is < 0.9e-4 or > 1.1e6);
        Ticks = [.. ticks.Select(tick => (tick * unit.Size, Label(tick, usesPowers)))];
    }

    /// <summary>The axis's title, with its unit.</summary>
    public string Title { get; }

    public IReadOnlyList<(double Value, string Label)> Ticks { get; }

    /// <summary>0 at the axis's start and 1 at its end. What lies far outside is brought nearer, where it is still cut off.</summary>
    public double Share(double value) => Math.Clamp((Warp(value) - from) / (to - from), -10, 11);

    private static double RoundStep(double least)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * (least / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }

    // From one below the low end to one above the high end.
    private static IEnumerable<double> Multiples(double step, double low, double high) =>
        Enumerable.Range(0, (int)(Math.Ceiling(high / step) - Math.Floor(low / step)) + 1).Select(i => (Math.Floor(low / step) + i) * step);

    private static double[] WithinDecades(double low, double high) => [.. Multiples(1, low, high).Select(power => Math.Pow(10, power)).SelectMany(power => new[] { power, 2 * power, 5 * power })];

    private static string Label(double value, bool usesPowers)
    {
        if (!usesPowers || value is 0 or 1)
        {
            return (value + 0).ToString("#,0.############", CultureInfo.InvariantCulture).Replace('-', '−');
        }

        string[] parts = value.ToString("0.#########e0", CultureInfo.InvariantCulture).Split('e');
        string power = "10" + string.Concat(parts[1].Select(c => c == '-' ? '⁻' : Superscripts[c - '0']));
        return parts[0] == "1" ? power : $"{parts[0].Replace('-', '−')}×{power}";
    }

    private double Warp(double value) => isLog ? Math.Log10(Math.Max(value, double.Epsilon)) : value;

    private double Unwarp(double position) => isLog ? Math.Pow(10, position) : position;
}

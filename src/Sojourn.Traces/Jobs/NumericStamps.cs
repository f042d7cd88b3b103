using Sojourn.Traces.Columns;
using Sojourn.Traces.Tables;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Jobs;

/// <summary>Stamps or gaps that are numbers: Unix time in any unit from seconds to nanoseconds, or time from any origin.</summary>
internal sealed class NumericStamps : Stamps
{
    // 1995 to 2065. The ranges of the four units are far apart, so size alone tells them.
    private const decimal EarliestEpoch = 8e8m, LatestEpoch = 3e9m;

    // 2000 to 2050 in a spreadsheet's days.
    private const decimal EarliestSerial = 36526, LatestSerial = 54789;

    private static readonly decimal[] EpochUnits = [1, 1e-3m, 1e-6m, 1e-9m];

    private readonly Context context;
    private readonly NumberReader numbers;
    private readonly decimal unit;
    private readonly bool gaps, guessed;
    private bool sawBare;

    public NumericStamps(Moment moment, Context context, List<string> cells, bool gaps)
        : base(moment)
    {
        (this.context, this.gaps, numbers) = (context, gaps, context.Evidence.NumbersOf(moment.First));
        decimal? stated = context.UnitOf(moment.First, context.Options.TimeUnit, "--time-unit"), epoch = gaps ? null : EpochUnit(cells);
        (unit, guessed) = (stated ?? epoch ?? 1, stated is null);
        IsDated = epoch == unit;
        if (guessed && !gaps && cells.Count > 0)
        {
            RefuseSpreadsheetDates(cells);
        }
    }

    public override bool IsDated { get; }

    public override string Unit => !sawBare ? "units as written" : IsDated ? $"Unix time in {Wording.Unit(unit)}" : Wording.Unit(unit);

    public override bool AssumedSeconds => guessed && sawBare && !IsDated;

    /// <summary>The unit in which most of the cells are Unix times, if there is one.</summary>
    public static decimal? EpochUnit(List<string> cells)
    {
        var numbers = NumberReader.Lenient;
        var units = cells.Select(cell => numbers.TryRead(cell, out decimal value) ? EpochUnit(value) : -1).Where(unit => unit != -1).ToList();
        return units.OfType<decimal>().CountBy(unit => unit).Where(unit => unit.Value * 2 >= units.Count).Select(unit => (decimal?)unit.Key).FirstOrDefault();
    }

    public override string? Read(Row row, decimal? earlier, out decimal seconds)
    {
        var cell = Moment.In(row);
        double size;
        if (!DurationParser.TryParse(cell, numbers, unit, out seconds, out var form) || (gaps && seconds < 0) || Math.Abs(size = (double)seconds) > (double)Context.LongestTime)
        {
            return Context.Unreadable(Moment.Label, cell, gaps ? "a gap" : "a stamp");
        }

        sawBare |= form != DurationForm.Complete && (IsDated || seconds != 0);

        // A zero for a missing stamp, or one in another unit, would stretch the trace over decades.
        return IsDated && guessed && size is < (double)EarliestEpoch / 2 or > (double)LatestEpoch * 2
            ? Context.Unreadable(Moment.Label, cell, $"Unix time in {Wording.Unit(unit)} like the others")
            : null;
    }

    public override decimal? ReadBound(string text, decimal first, string flag) =>
        IsDated ? new DatedStamps(Moment, context).ReadBound(text, first, flag) : null;

    public static decimal? EpochUnit(decimal value) => EpochUnits.Where(unit => value * unit is >= EarliestEpoch and < LatestEpoch).Select(unit => (decimal?)unit).FirstOrDefault();

    private void RefuseSpreadsheetDates(List<string> cells)
    {
        var lenient = NumberReader.Lenient;
        decimal[] values = [.. cells.Select(cell => lenient.TryRead(cell, out decimal value) ? value : -1).Where(value => value != -1)];
        Require.That(values.Length == 0 || !values.All(value => value is >= EarliestSerial and < LatestSerial) || !(values.Any(value => value.Scale > 3) || Moment.First.Key.Contains("date", StringComparison.Ordinal)),
            $"{Moment.Label} holds numbers like {Wording.Quote(cells[0])}, which may be a spreadsheet's dates or seconds. Settle it with --time-unit d or --time-unit s.");
        Require.That(!IsDated || !cells.TrueForAll(cell => cell is [_, '.' or ',', .., 'E', '+', _, _] && cell.Length <= 11),
            $"{Moment.Label} holds stamps like {Wording.Quote(cells[0])}: a spreadsheet has rounded off their last digits. Use the file as it was before the spreadsheet saved it.");
        Require.That(!cells.TrueForAll(cell => cell is [_, _, ':', _, _, '.' or ',', _]),
            $"{Moment.Label} holds stamps like {Wording.Quote(cells[0])}: a spreadsheet shows a date that way, without its day and hour. Export the whole stamps, or add --time-unit s if these are minutes and seconds from the start.");
    }
}

using Sojourn.Traces.Columns;
using Sojourn.Traces.Tables;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Jobs;

/// <summary>Service times from one column, or from a linear form over several.</summary>
internal sealed class SummedDurations : Durations
{
    private const string UnitFlag = "--duration-unit";

    private readonly Context context;
    private readonly Part[] parts;
    private readonly decimal constant;
    private readonly string? formula;

    public SummedDurations(Context context, List<Term> terms, string? formula)
    {
        (this.context, this.formula) = (context, terms is [{ Coefficient: 1, Column: not null, IsTime: false }] ? null : formula);
        decimal unit = Context.ParseUnit(context.Options.DurationUnit, UnitFlag) ?? 1;
        constant = terms.Where(term => term.Column is null).Sum(term => term.Coefficient * (term.IsTime ? 1 : unit));
        parts = [.. terms.Where(term => term.Column is not null).Select(PartOf)];
    }

    public override Choice Choice => formula is null
        ? new(parts[0].Column.Label, parts[0].SawBare || parts[0].SawTwoParts ? Wording.Unit(parts[0].Unit ?? 1) : "units as written")
        : new(Wording.Quote(formula), parts.All(part => (part.Unit ?? 1) == 1) ? "s" : string.Join(", ", parts.Select(part => $"{part.Column.Label} in {Wording.Unit(part.Unit ?? 1)}")));

    public override bool IncludeWaiting => parts is [var only] && (only.Column.Role == Role.Response || (context.Table.Convention.HoldsResponseTimes && only.Column == context.Table.Convention.Duration));

    public override bool StatedInSeconds => formula is null && parts[0].Unit == 1;

    public override string? Read(Row row, decimal stamp, out decimal seconds)
    {
        seconds = constant;
        foreach (var part in parts)
        {
            var cell = row[part.Column.Index];
            if (!DurationParser.TryParse(cell, part.Numbers, part.Unit ?? 1, out decimal value, out var form) || (formula is not null && Math.Abs(value) > Context.LongestTime))
            {
                return Context.Unreadable(part.Column.Label, cell, formula is null ? "a duration" : "a number");
            }

            part.SawBare = part.SawBare || (form == DurationForm.Bare && value != 0);
            part.SawTwoParts |= form == DurationForm.TwoParts;
            seconds = formula is null ? value : seconds + part.Coefficient * value;
        }

        return null;
    }

    public override void Finish()
    {
        // A coefficient is the user's own way to give a unit.
        foreach (var part in parts.Where(part => part.Unit is null && Math.Abs(part.Coefficient) == 1 && (part.SawBare || part.SawTwoParts)))
        {
            context.Remarks.Warn("assumed-unit", part.SawBare
                ? $"{part.Column.Label} has no unit, so it was read as seconds. If it is something else, say so, as in {UnitFlag} ms."
                : $"{part.Column.Label} has times like 05:30, which were read as minutes and seconds. If they are hours and minutes, add {UnitFlag} h.");
        }
    }

    private Part PartOf(Term term)
    {
        var column = term.Column!;

        // In 30ms*tokens the column is a count, and in 0.001*latency_ms the user has already converted it.
        bool converted = Math.Abs(term.Coefficient) != 1 && Math.Round(Math.Abs(term.Coefficient), 20) == (column.Unit ?? context.Table.Convention.UnitOf(column));
        context.Remarks.Note(converted ? $"the factor of {column.Label} was taken as its conversion to seconds" : null);
        return new(column, term.Coefficient, term.IsTime || converted ? 1 : context.UnitOf(column, context.Options.DurationUnit, UnitFlag), context.Evidence.NumbersOf(column));
    }

    private sealed record Part(Column Column, decimal Coefficient, decimal? Unit, NumberReader Numbers)
    {
        public bool SawBare { get; set; }

        public bool SawTwoParts { get; set; }
    }
}

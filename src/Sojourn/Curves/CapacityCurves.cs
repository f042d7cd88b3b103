using Sojourn.Models;

namespace Sojourn.Curves;

/// <summary>Overflow and loss against the capacity, from the number of servers to a little past the answer.</summary>
internal sealed record CapacityCurves(Curve Overflow, Curve Loss)
{
    private const int Points = 12;
    private const long Jobs = 500_000;

    /// <summary>The sizing's own table is more precise than a short run, so it stands where it has a row.</summary>
    public static CapacityCurves Of(BufferSizing sizing, QuickRuns runs)
    {
        var model = sizing.Model;
        double answer = sizing.Capacity.IsKnown ? sizing.Capacity.Value : sizing.Capacity.Low;
        var span = new Spacing(model.Servers, Math.Clamp(model.Servers + 1.25 * (answer - model.Servers) + 2, model.Servers, Limits.Capacity - 1), IsLog: false);
        double[] more = [.. span.WholePoints(Points).Except(sizing.Table.Select(row => (double)row.Capacity))];

        // A busy period overflows a capacity exactly if, without one, its peak would exceed it.
        var overflow = runs.Share(3).Ask(model, [.. more.Select(capacity => Figure.Tail(Quantity.Peak, capacity))], 4 * Jobs);
        var loss = runs.Each(more, (capacity, share) => share.Ask(model with { Capacity = (int)capacity }, ["loss"], Jobs)[0]);
        Curve Join(IEnumerable<Answer> answers, Func<BufferRow, Answer> read) => new(
        [
            .. more.Zip(answers, (capacity, found) => new CurvePoint(capacity, found)).Where(point => point.IsUsable && !IsRough(point.Y))
                .Concat(sizing.Table.Select(row => new CurvePoint(row.Capacity, read(row)))).OrderBy(point => point.X),
        ]);
        return new(Join(overflow, row => row.Overflow), Join(loss, row => row.Loss));
    }

    // A short run that saw only a few refusals would put a kink between better points.
    private static bool IsRough(Answer answer) => answer.Method == Method.Simulation && answer.HalfWidth >= answer.Value / 2;
}

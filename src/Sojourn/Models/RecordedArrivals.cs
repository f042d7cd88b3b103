using Sojourn.Parsing;

namespace Sojourn.Models;

/// <summary>The arrivals of a trace, with every gap multiplied by <paramref name="stretch"/>. Any method but replay takes the gaps as independent.</summary>
internal sealed class RecordedArrivals(Trace trace, double stretch) : Arrivals
{
    public Trace Trace => trace;

    public double Stretch => stretch;

    public override double Rate => trace.GapLaw is { } gaps ? 1 / (gaps.Mean * stretch) : double.PositiveInfinity;

    internal override bool IsPoisson => false;

    internal override Law? Gaps => field ??= trace.GapLaw?.Scaled(stretch);

    public override string ToString() => stretch == 1 ? "trace" : $"trace, gaps × {Spec.Number(stretch)}";

    public override bool Equals(Arrivals? other) => other is RecordedArrivals recorded && recorded.Trace == trace && recorded.Stretch == stretch;

    private protected override Arrivals AtRate(double rate) => new RecordedArrivals(trace, stretch * (Rate / rate));
}

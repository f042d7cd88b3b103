using Sojourn.Numerics;

namespace Sojourn.Planning;

/// <summary>
/// The lowest position that meets some targets or, counted from a position that meets them, the lowest that misses one. Its
/// state is the trials themselves, so it can be read after an interruption, and resumed when a closer look changes a verdict.
/// </summary>
internal sealed class Boundary(Trials trials, IReadOnlyList<Target> targets, double? metAt = null)
{
    // Well inside the 1e-7 that is promised. Next to the critical load the solvers lose digits, so the search keeps farther off.
    private const double Tolerance = 1e-10, CriticalTolerance = 2e-8;

    // The far end of a window is a courtesy, and is not pursued past this multiple of the near end.
    private const double WidestWindow = 64;

    /// <summary>The lowest trial past the boundary, going by the estimates.</summary>
    public Trial? Above => Considered.FirstOrDefault(trial => StandingOf(trial).SeemsMet);

    /// <summary>The trial before it, or the highest if there is none past the boundary.</summary>
    public Trial? Below => Considered.TakeWhile(trial => !StandingOf(trial).SeemsMet).LastOrDefault();

    /// <summary>The nearest trial on each side that the intervals leave in no doubt.</summary>
    public Trial? SurelyAbove => Considered.FirstOrDefault(trial => StandingOf(trial).Verdict == true);

    public Trial? SurelyBelow => Considered.TakeWhile(trial => !StandingOf(trial).SeemsMet).LastOrDefault(trial => StandingOf(trial).Verdict == false);

    /// <summary>The methods behind the trials on both sides.</summary>
    public IEnumerable<Method> Methods => new[] { Below, Above, SurelyBelow, SurelyAbove }.OfType<Trial>().SelectMany(trial => trial.MethodsFor(targets));

    private Axis Axis => trials.Axis;

    private IEnumerable<Trial> Considered => trials.All.Where(trial => !(trial.Position < metAt));

    /// <summary>Brings <see cref="Below"/> and <see cref="Above"/> together, unless the axis ends first.</summary>
    public void Locate()
    {
        Climb();
        Descend();
        Narrow();
    }

    /// <summary>Does the same between the trials that there are.</summary>
    public void Narrow()
    {
        while (!IsNarrow() && (Below, Above) is ({ Position: var low }, { Position: var high }))
        {
            if (Axis.IsWhole)
            {
                Judge(Math.Floor(high > 4 * low ? Math.Sqrt(low * high) : (low + high) / 2));
            }
            else
            {
                // Once there is nothing left to learn in this bracket, the root finder runs out on a constant.
                Roots.Increasing(position => IsNarrow() || position < Below!.Position || position > Above!.Position ? 0 : -Judge(position).Miss, low, high, Tolerance / 2);
            }
        }
    }

    /// <summary>Brings <see cref="SurelyBelow"/> and <see cref="SurelyAbove"/> close to the boundary.</summary>
    public void Confine()
    {
        if (Above is { } above && (above != SurelyAbove || Below != SurelyBelow))
        {
            Confine(above, SurelyBelow, -1);
            Confine(above, SurelyAbove, 1);
        }
    }

    private Standing StandingOf(Trial trial) => metAt is null ? trial.Against(targets) : trial.Against(targets).Reversed;

    private bool IsApproximate(Trial trial) => trial.MethodsFor(targets).Any(method => method is Method.Simulation or Method.Bound);

    private Standing Judge(double position) => StandingOf(trials.Judge(position, targets));

    // Doubles at first, since overshooting can be dear, and then crosses the rest of the axis in a few steps.
    private static double Growth(int step) => step < 6 ? 2 : Math.Pow(2, step - 4);

    private void Climb()
    {
        double most = Axis.Snap(metAt * WidestWindow ?? Axis.Most), stride = Axis.Stride;
        if (Below is null && Above is null)
        {
            Judge(Axis.Start);
        }

        // Trials made for other targets may be too rough to say anything of these.
        for (Trial? judged = null; Above != judged && Above is { } seeming; judged = seeming)
        {
            Judge(seeming.Position);
        }

        for (int step = 0; Above is null && Below!.Position < most; stride *= Growth(step++))
        {
            Judge(Axis.Snap(Math.Min(most, Below.Position + stride)));
        }
    }

    // Comes at the critical load from the safe side, so that no trial is much nearer to it than the answer is.
    private void Descend()
    {
        double stride = Axis.Stride;
        for (int step = 0; Below is null && Above is { } above && above.Position > Axis.Least; stride *= Growth(step++))
        {
            double floor = above.Position > Axis.Critical ? Axis.Critical : 0, room = (above.Position - floor) / (IsApproximate(above) && floor > 0 ? 2 : Growth(step));
            Judge(Axis.Snap(2 * room < floor * ToleranceAt(above, isCritical: true) ? floor : Math.Max(above.Position - stride, floor + room)));
        }
    }

    private double ToleranceAt(Trial trial, bool isCritical) => IsApproximate(trial) ? Axis.Options.Precision / 10 : isCritical ? CriticalTolerance : Tolerance;

    private bool IsNarrow() => (Below, Above) is not ({ } below, { } above) || (Axis.IsWhole
        ? above.Position - below.Position <= 1
        : above.Position - below.Position <= above.Position * Math.Max(ToleranceAt(above, below.IsUnstable), ToleranceAt(below, below.IsUnstable))
            || (above.MethodsFor(targets).Contains(Method.Simulation) && StandingOf(above).Verdict is null));

    private void Confine(Trial above, Trial? sure, int direction)
    {
        double end = sure?.Position ?? (direction < 0 ? Axis.Least : Axis.Most), distance = Math.Abs(end - above.Position);
        bool IsSure(double offset) => Judge(Axis.Snap(above.Position + direction * offset)).Verdict == direction > 0;
        if (Axis.IsWhole)
        {
            Roots.FirstInteger(offset => IsSure(offset), direction < 0 ? Math.Min(1, (long)distance) : 0, (long)distance);
            return;
        }

        // Aims a little past where a straight line puts the end of the doubt.
        var standing = StandingOf(above);
        double share = sure is null ? 0 : 1.3 * Math.Abs((direction < 0 ? standing.Least : standing.Most) / (standing.Miss - StandingOf(sure).Miss));
        double first = Math.Max(double.IsFinite(share) ? share * distance : 0, above.Position * ToleranceAt(above, isCritical: false));
        for (double offset = first; 1.5 * offset < distance && !IsSure(offset);)
        {
            offset *= IsApproximate(above) ? 2 : 4;
        }
    }
}

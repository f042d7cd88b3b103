using System.Globalization;
using Sojourn.Parsing;

namespace Sojourn.Planning;

/// <summary>The phrases of a plan's reasons, notes and warnings.</summary>
internal static class PlanWords
{
    public const string NotConverged = "not-converged", TooClose = "too-close";

    private static readonly string[] TimeUnits = ["d", "h", "min", "s", "ms", "us"];

    public static string Noun(this Axis axis) => axis.Variable.Noun();

    public static string Noun(this PlanVariable variable) => variable == PlanVariable.Servers ? "number of servers" : variable.ToString().ToLowerInvariant();

    public static string Describe(this Axis axis, Trial trial) =>
        axis.Variable == PlanVariable.Servers ? $"{Value(axis, trial.Value)} server{(trial.Value == 1 ? "" : "s")}" : $"a {axis.Noun()} of {Value(axis, trial.Value)}";

    public static string Range(Axis axis, double low, double high)
    {
        string ends = double.IsInfinity(high) ? $"{Value(axis, low)} and more" : $"{Value(axis, low)} {(axis.IsWhole && high == low + 1 ? "and" : "to")} {Value(axis, high)}";
        return axis.Variable == PlanVariable.Servers ? $"{ends} servers" : $"a {axis.Noun()} of {ends}";
    }

    public static string List(IEnumerable<Target> targets) => string.Join(" and ", targets);

    /// <summary>A value of a figure, to three digits or as many as tell it from the limit.</summary>
    public static string Amount(Target target, double value)
    {
        string Write(double amount, int digits) => Target.DimensionOf(target.Figure) == Dimension.Time ? Time(amount, digits) : Number(amount, digits);
        return double.IsInfinity(value) ? "infinite" : Write(value, Enumerable.Range(3, 8).FirstOrDefault(digits => Write(value, digits) != Write(target.Limit, digits), 3));
    }

    /// <summary>What is wrong at a trial that misses these targets.</summary>
    public static string Failure(Trial trial, IEnumerable<Target> targets)
    {
        if (trial.IsUnstable)
        {
            return $"the queue is unstable: {trial.Analysis.StabilityNote}";
        }

        var worst = targets.MaxBy(target => trial.Against(target).Least)!;
        var answer = trial[worst];
        return double.IsInfinity(answer.Low) ? $"{worst.Figure} is infinite ({answer.How})"
            : Standing.IsOpenEnded(worst.Figure, answer) || (answer.Method == Method.Bound && worst.IsUpperLimit) ? $"{worst.Figure} is at least {Amount(worst, answer.Low)}"
            : $"{worst.Figure} is {(answer.Method is Method.Exact or Method.Replay ? "" : "about ")}{Amount(worst, answer.Value)}";
    }

    /// <summary>What ends the axis, as a clause to follow its last value.</summary>
    public static string WhyNoFurther(Axis axis) =>
        axis.Variable == PlanVariable.Servers && axis.Most == axis.Model.Capacity ? ", which is all that the capacity allows"
        : axis.IsWhole && axis.IsReplay && axis.Most >= axis.Model.Trace!.Count ? ", enough for every job of the trace at once"
        : ", which is as far as a plan goes";

    public static string Number(double value, int digits) =>
        value is > 1e7 and < double.PositiveInfinity ? value.ToString($"0.{new string('#', digits - 1)}e0", CultureInfo.InvariantCulture) : Orders.Wording.Number(value, digits);

    private static string Value(Axis axis, double value) =>
        axis.IsWhole ? value.ToString("N0", CultureInfo.InvariantCulture) : Number(value, 4) + (axis.Variable == PlanVariable.Rate ? "/s" : "");

    private static string Time(double seconds, int digits)
    {
        string unit = Array.Find(TimeUnits, unit => seconds >= (double)Units.Seconds(unit)! * (unit is "d" or "h" or "min" ? 2 : 1)) ?? "s";
        return $"{Number(seconds / (double)Units.Seconds(unit)!, digits)} {unit}";
    }
}

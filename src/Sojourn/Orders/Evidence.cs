namespace Sojourn.Orders;

/// <summary>Collects the signs that the function behind an order takes, with a witness for each, and gives the verdict.</summary>
/// <param name="function">The function in words; it is positive where Y is the larger.</param>
/// <param name="variable">The name of its argument.</param>
/// <param name="read">Its sign, 0 within rounding, and the logarithm of its size at a point.</param>
internal sealed class Evidence(string function, string variable, Func<double, (int Sign, double LogSize)> read)
{
    private readonly Dictionary<int, (double? Point, string Text)> witnesses = [];

    public bool HasBothSigns => witnesses.Count == 2;

    /// <summary>Why the function may take a sign that was not seen, or null.</summary>
    public string? Doubt { get; set; }

    public bool HasPointFor(int sign) => witnesses.GetValueOrDefault(sign).Point is not null;

    /// <summary>Reads the function at a point and returns its sign there.</summary>
    public int Try(double point)
    {
        var (sign, logSize) = double.IsFinite(point) ? read(point) : default;
        if (sign != 0 && !HasPointFor(sign))
        {
            // The shortest decimal that shows about as much.
            var (shown, value) = Enumerable.Range(1, 17).SelectMany(digits => Near(point, digits)).Select(near => (near, Value: read(near)))
                .First(near => near.near == point || (near.Value.Sign == sign && near.Value.LogSize > logSize - 0.1 * Math.Max(1, -logSize)));
            witnesses[sign] = (shown, $"{Wording.FromLog(sign, value.LogSize)} at {variable} = {Wording.Number(shown, 17)}");
        }

        return sign;
    }

    /// <summary>Notes a sign that theory guarantees. The first of the points that shows it becomes the witness; if none does, the words stand in, unless there is doubt.</summary>
    public void Know(int sign, string where, params IEnumerable<double> points)
    {
        if (!points.Any(point => HasPointFor(sign) || Try(point) == sign) && Doubt is null)
        {
            witnesses.TryAdd(sign, (null, $"{(sign > 0 ? "positive" : "negative")} {where}"));
        }
    }

    /// <summary><paramref name="proof"/> says why one sign, if only one was seen, is the only one.</summary>
    public OrderFinding Conclude(Basis basis, string proof)
    {
        if (HasBothSigns)
        {
            return new OrderFinding(OrderVerdict.Neither, basis.Says($"{function} is {witnesses[1].Text} and {witnesses[-1].Text}")) { Witnesses = (witnesses[1].Point, witnesses[-1].Point) };
        }

        int sign = witnesses.Keys.FirstOrDefault();
        return Doubt is not null || sign == 0
            ? new OrderFinding(OrderVerdict.Undecided, Doubt ?? $"{function} is within rounding of zero")
            : new OrderFinding(sign > 0 ? OrderVerdict.XSmaller : OrderVerdict.YSmaller, basis.Says($"{function} is never {(sign > 0 ? "negative" : "positive")}, {proof}"));
    }

    // The second serves for a point just short of an atom.
    private static double[] Near(double point, int digits) => [Wording.Rounded(point, digits), Wording.Rounded(point * (1 - 0.6 * Math.Pow(10, 1 - digits)), digits)];
}

using Sojourn.Parsing;

namespace Sojourn.Orders;

/// <summary>What a verdict rests on.</summary>
internal enum Basis
{
    ClosedForm,
    FiniteCheck,
    Numerical,
}

/// <summary>The phrases and numbers in the reason for a verdict.</summary>
internal static class Wording
{
    public static string Says(this Basis basis, string finding) => basis switch
    {
        Basis.ClosedForm => $"closed form: {finding}",
        Basis.FiniteCheck => $"exact finite check: {finding}",
        _ => $"numerical, with the tails' asymptotics: {finding}",
    };

    public static double Rounded(double value, int digits) => double.Parse(value.ToString($"E{digits - 1}", null), null);

    public static string Number(double value, int digits = 6) => double.IsInfinity(value) ? "infinite" : Spec.Number(Rounded(value, digits));

    /// <summary>Two numbers, with enough digits to tell them apart.</summary>
    public static string Against(double a, double b)
    {
        int digits = Enumerable.Range(6, 11).FirstOrDefault(digits => Number(a, digits) != Number(b, digits), 6);
        return $"{Number(a, digits)} against {Number(b, digits)}";
    }

    /// <summary>sign·e^log, even where that underflows.</summary>
    public static string FromLog(int sign, double log)
    {
        double decades = log / Math.Log(10), whole = Math.Floor(decades);
        string size = decades > -300 ? Number(Math.Exp(log), 3) : decades > -1e9 ? $"{Number(Math.Pow(10, decades - whole), 3)}e{whole:F0}" : $"exp({Number(log, 3)})";
        return sign < 0 ? $"-{size}" : size;
    }
}

using System.Diagnostics.CodeAnalysis;
using Sojourn.Numerics;
using Sojourn.Parsing;

namespace Sojourn;

/// <summary>Checks on arguments that fail with a message for the user.</summary>
internal static class Require
{
    // Lets three-thirds typed to six digits through, and nothing that looks like a slip.
    private const double TypedSumTolerance = 2e-6;

    public static void That([DoesNotReturnIf(false)] bool condition, string problem)
    {
        if (!condition)
        {
            throw new InputException(problem);
        }
    }

    public static double Positive(double value, string name) =>
        value > 0 ? Between(value, Limits.SmallestScale, Limits.LargestScale, name) : throw new InputException($"{name} must be positive, but is {Spec.Number(value)}.");

    public static double NonNegative(double value, string name) =>
        value >= 0 ? Between(value, 0, Limits.LargestScale, name) + 0.0 : throw new InputException($"{name} must be zero or more, but is {Spec.Number(value)}.");

    public static double Between(double value, double least, double most, string name) =>
        value >= least && value <= most
            ? value
            : throw new InputException($"{name} must be at least {Spec.Number(least)} and at most {Spec.Number(most)}, but is {Spec.Number(value)}.");

    public static long Whole(double value, long least, long most, string name) =>
        value == Math.Floor(value) ? (long)Between(value, least, most, name) : throw new InputException($"{name} must be a whole number, but is {Spec.Number(value)}.");

    /// <summary>A copy that sums to 1.</summary>
    public static double[] Probabilities(IReadOnlyList<double> probabilities, int count, string name, string partner)
    {
        That(probabilities.Count == count && count > 0, $"{name} and {partner} must have the same length, of one or more, but have {probabilities.Count} and {count}.");
        double[] copy = [.. probabilities.Select(p => Between(p, 0, 1, $"each entry of {name}"))];
        double sum = Elementary.Sum(copy);
        That(Math.Abs(sum - 1) <= TypedSumTolerance, $"{name} must sum to 1, but sums to {sum:G10}.");
        return Math.Abs(sum - 1) <= 4 * Elementary.MachineEpsilon ? copy : [.. copy.Select(p => p / sum)];
    }

    public static Matrix Square(IReadOnlyList<IReadOnlyList<double>> rows, string name)
    {
        Whole(rows.Count, 1, Limits.Phases, $"the number of phases in {name}");
        for (int i = 0; i < rows.Count; i++)
        {
            That(rows[i].Count == rows.Count, $"{name} must be square, but it has {rows.Count} rows and row {i + 1} has {rows[i].Count} entries.");
        }

        return Matrix.Create(rows.Count, rows.Count, (i, j) => Between(rows[i][j], -Limits.LargestScale, Limits.LargestScale, $"each entry of {name}"));
    }

    /// <summary>Rates off the diagonal, and on it too if asked, are not negative.</summary>
    public static void Rates(Matrix rates, string name, bool diagonalToo = false)
    {
        for (int i = 0; i < rates.Rows; i++)
        {
            for (int j = 0; j < rates.Columns; j++)
            {
                if (rates[i, j] < 0 && (diagonalToo || i != j))
                {
                    throw new InputException($"{name} has the negative rate {Spec.Number(rates[i, j])} in row {i + 1}, column {j + 1}.");
                }
            }
        }
    }

    /// <summary>Whether a row sum is zero but for the rounding of typed entries of this size.</summary>
    public static bool IsTypedZero(double sum, double size) => Math.Abs(sum) <= TypedSumTolerance * Math.Abs(size);
}

namespace Sojourn.Laws;

/// <summary>The values that a law takes with positive probability, ascending and distinct, and those probabilities.</summary>
internal sealed class Atoms(double[] values, double[] masses)
{
    public static readonly Atoms None = new([], []);

    public double[] Values => values;

    public double[] Masses => masses;

    public int Count => values.Length;

    /// <summary>Sorts the pairs, adds up repeated values and drops those without mass. The arrays are reused.</summary>
    public static Atoms Merge(double[] values, double[] masses)
    {
        Array.Sort(values, masses);
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            if (count > 0 && values[i] == values[count - 1])
            {
                masses[count - 1] += masses[i];
            }
            else if (masses[i] > 0)
            {
                (values[count], masses[count]) = (values[i], masses[i]);
                count++;
            }
        }

        return new Atoms(values[..count], masses[..count]);
    }

    /// <summary>The same masses at other values, merged where those coincide.</summary>
    public Atoms Moved(Func<double, double> move) => Merge([.. values.Select(move)], [.. masses]);

    /// <summary>How many of the values are at most x.</summary>
    public int CountUpTo(double x) => Array.BinarySearch(values, x) is var index && index >= 0 ? index + 1 : ~index;

    public double MassAt(double x) => Array.BinarySearch(values, x) is >= 0 and var index ? masses[index] : 0;
}

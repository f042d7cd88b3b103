namespace Sojourn.Cli.Sweeps;

/// <summary>Every combination of the axes' values. Points are numbered from 1, and the last axis changes fastest.</summary>
internal sealed class Grid
{
    public const int MostPoints = 100_000;

    public Grid(IReadOnlyList<Axis> axes)
    {
        double count = axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        Require.That(count <= MostPoints, $"This sweep has {count:N0} points, past the limit of {MostPoints:N0}. Take longer steps, or split it into several sweeps.");
        (Axes, Count) = (axes, (int)count);
    }

    public IReadOnlyList<Axis> Axes { get; }

    public int Count { get; }

    public IEnumerable<int> Numbers => Enumerable.Range(1, Count);

    /// <summary>The value of each key at a point.</summary>
    public KeyValuePair<string, string>[] this[int number]
    {
        get
        {
            var point = new KeyValuePair<string, string>[Axes.Count];
            for (int axis = Axes.Count - 1, rest = number - 1; axis >= 0; axis--)
            {
                (rest, int position) = Math.DivRem(rest, Axes[axis].Values.Count);
                point[axis] = new(Axes[axis].Key, Axes[axis].Values[position]);
            }

            return point;
        }
    }

    public string NameOf(int number) => string.Join(' ', this[number].Select(pair => $"{pair.Key}={pair.Value}"));
}

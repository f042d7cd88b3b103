namespace Sojourn.Fitting;

/// <summary>
/// Times in equal steps that double in length with each octave. One matrix exponential and its squares then carry a
/// Markov chain through all of them, however far apart its rates are.
/// </summary>
internal sealed class DoublingGrid
{
    /// <summary>The first run of equal steps starts at zero, and so is twice as long.</summary>
    public const int StepsPerOctave = 12;

    // Past this the slowest rates would be lost to rounding in the shortest step.
    private const double WidestRange = 1e9;

    public DoublingGrid(double least, double most)
    {
        List<double> times = [FirstStep = Math.Max(least, most / WidestRange) / StepsPerOctave];
        while (times[^1] <= most)
        {
            times.Add(times[^1] + Math.ScaleB(FirstStep, Octave(times.Count)));
        }

        Times = [.. times];
    }

    public double FirstStep { get; }

    public double[] Times { get; }

    /// <summary>How often the step has doubled on the way to this time.</summary>
    public static int Octave(int index) => Math.Max(0, index / StepsPerOctave - 1);

    /// <summary>The time at or below x, and how far x lies towards the next.</summary>
    public (int Index, double Fraction) Locate(double x)
    {
        int found = Array.BinarySearch(Times, x), index = Math.Clamp(found < 0 ? ~found - 1 : found, 0, Times.Length - 2);
        return (index, Math.Clamp((x - Times[index]) / (Times[index + 1] - Times[index]), 0, 1));
    }

    /// <summary>Splits each weight between the two nearest times, which keeps the mean.</summary>
    public double[] Weigh(Points data)
    {
        double[] weights = new double[Times.Length];
        foreach (var (value, weight) in data.Values.Zip(data.Weights))
        {
            var (index, fraction) = Locate(value);
            weights[index] += weight * (1 - fraction);
            weights[index + 1] += weight * fraction;
        }

        return weights;
    }
}

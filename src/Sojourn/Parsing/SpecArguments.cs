namespace Sojourn.Parsing;

/// <summary>The text of a spec, for error messages, and the way to reach the files it names.</summary>
internal sealed class SpecSource(string text, Func<string, string?, IReadOnlyList<double>>? readSamples)
{
    public Func<string, string?, IReadOnlyList<double>>? ReadSamples => readSamples;

    /// <summary>Whether an error already points at its place, so that enclosing calls leave it alone.</summary>
    public bool HasFailed { get; private set; }

    public InputException ErrorAt(int position, string problem)
    {
        HasFailed = true;
        return SpecParser.ErrorAt(text, position, problem);
    }
}

/// <summary>The named arguments of a call, read as the types that a form expects.</summary>
internal sealed class SpecArguments(Dictionary<string, Spec> values, SpecSource source)
{
    public SpecSource Source => source;

    public double Plain(string name) => Number(values[name], Dimension.Plain, name);

    public double Time(string name) => Number(values[name], Dimension.Time, name);

    public double PositiveTime(string name) => Require.Positive(Time(name), name);

    public double PositiveRate(string name) => Require.Positive(Number(values[name], Dimension.Rate, name), name);

    public string Text(string name) => Word(values[name], name);

    public double[] Numbers(string name, Dimension dimension) => Numbers(values[name], dimension, name);

    public double[][] RateMatrix(string name) => [.. Items(name).Select(row => Numbers(row, Dimension.Rate, $"each row of {name}"))];

    public IReadOnlyList<Spec> Items(string name) => Items(values[name], name);

    private double[] Numbers(Spec spec, Dimension dimension, string name) => [.. Items(spec, name).Select(item => Number(item, dimension, name))];

    private IReadOnlyList<Spec> Items(Spec spec, string name) =>
        (spec as Spec.Sequence)?.Items ?? throw source.ErrorAt(spec.Position, $"{name} must be a list in square brackets.");

    private string Word(Spec spec, string name) => (spec as Spec.Word)?.Text ?? throw source.ErrorAt(spec.Position, $"Expected a single value for {name}.");

    private double Number(Spec spec, Dimension dimension, string name)
    {
        string word = Word(spec, name);
        try
        {
            return Units.Parse(word, dimension, name);
        }
        catch (InputException problem)
        {
            throw source.ErrorAt(spec.Position, problem.Message);
        }
    }
}

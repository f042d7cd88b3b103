using Sojourn.Parsing;

namespace Sojourn.Cli.Sweeps;

/// <summary>One of several equal shares of a sweep's points, counted from 1.</summary>
internal sealed record Shard(int Index, int Count)
{
    public static Shard Whole { get; } = new(1, 1);

    public static Shard Parse(string text, Flag flag)
    {
        if (text.Split('/') is not [var index, var count])
        {
            throw new InputException($"{flag} takes I/N, as in 1/4 for the first of four shares, but is {Suggestion.Quote(text)}.");
        }

        long shares = WholeNumber.Parse(count, 1, Grid.MostPoints, $"N in {flag} I/N");
        return new Shard((int)WholeNumber.Parse(index, 1, shares, $"I in {flag} I/N"), (int)shares);
    }

    /// <summary>Points are dealt out in rounds, each starting one share later, so that no share gets all the points of one slow discipline.</summary>
    public static int Of(int number, int count) => (number - 1 + (number - 1) / count) % count + 1;

    public bool Holds(int number) => Of(number, Count) == Index;

    public override string ToString() => $"{Index}/{Count}";
}

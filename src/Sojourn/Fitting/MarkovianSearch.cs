using Sojourn.Laws;
using Sojourn.Numerics;

namespace Sojourn.Fitting;

/// <summary>The starts from which correlated arrivals are fitted, and the gaps that they are fitted to.</summary>
internal sealed class MarkovianSearch
{
    public const int Stretches = 10, MostGaps = 50_000;

    private readonly Sample sample;
    private readonly Tournament tournament;
    private readonly DoublingGrid grid;
    private readonly int[] gaps;

    public MarkovianSearch(Sample sample, Tournament tournament)
    {
        (this.sample, this.tournament) = (sample, tournament);
        grid = new DoublingGrid(sample.ZeroShare > 0 ? sample.ZeroCell / 2 : sample.Points.Values[0], sample.Points.Values[^1]);
        var uniform = tournament.Uniforms(0);

        // A zero or a rounded gap is drawn from its cell, and then goes to either neighbour on the grid in a way that keeps the mean.
        int OnGrid(double gap)
        {
            var (low, high) = sample.Cell(gap);
            var (index, fraction) = grid.Locate(low + (high - low) * uniform());
            return uniform() < fraction ? index + 1 : index;
        }

        gaps = [.. Excerpt.Of(sample.Series.Span, MostGaps, Stretches).Select(OnGrid)];
    }

    /// <summary>Rates that are spread over those of the data, and that change quickly in some starts and slowly in others.</summary>
    public MarkovianEm? Modulated(int phases)
    {
        var uniform = tournament.Uniforms(phases);
        MarkovianEm Start(int number)
        {
            // One phase is slow enough for the longest gap.
            double[] means = [.. sample.Points.Scatter(phases, uniform).Select((mean, i) => Math.Max(mean, i == phases - 1 ? grid.Times[^1] / 30 : grid.FirstStep))];
            var d1 = Matrix.Create(phases, phases, (i, j) => i == j ? 1 / means[i] : 0);
            var d0 = Matrix.Create(phases, phases, (i, _) => Math.Pow(0.1, 1 + number % 3) * (0.5 + uniform()) / (phases * means[i]));
            return new MarkovianEm(grid, gaps, PhaseRates.Balanced(d0, d1), d1, phases * phases);
        }

        return Winner(Enumerable.Range(0, 6).Select(Start));
    }

    /// <summary>Starts from fitted laws of the gaps: one that tends to repeat its branch, and copies of smaller ones at different speeds that seldom give way to each other.</summary>
    public MarkovianEm? General(int phases, Func<int, PhaseTypeLaw?> lawWith)
    {
        List<MarkovianEm> starts = [];
        foreach (int regimes in Enumerable.Range(1, phases).Where(regimes => phases % regimes == 0))
        {
            if (lawWith(phases / regimes) is { } law)
            {
                starts.AddRange(Regimes(law, regimes, ratio: 4, switching: 0.01), Regimes(law, regimes, ratio: 30, switching: 0.1));
            }
        }

        return Winner(starts);
    }

    private MarkovianEm? Winner(IEnumerable<MarkovianEm> starts) => tournament.Winner(starts, (12, 2), (25, 1), (100, 1));

    private MarkovianEm Regimes(PhaseTypeLaw law, int regimes, double ratio, double switching)
    {
        int size = law.Phases, phases = size * regimes;
        double Speed(int i) => Math.Min(regimes == 1 ? 1 : Math.Pow(ratio, 0.5 - (i / size) / (regimes - 1.0)), -1 / (grid.FirstStep * law.Rates[i % size, i % size]));
        double Next(int i, int j) => law.Initial[j % size] * ((i / size == j / size ? 1 - switching : 0) + switching / regimes);
        var d1 = Matrix.Create(phases, phases, (i, j) => Speed(i) * law.Exits[i % size] * Next(i, j) * (1 + 0.1 * ((i + 2 * j) % 3)));
        var d0 = Matrix.Create(phases, phases, (i, j) => i / size == j / size ? Speed(i) * law.Rates[i % size, j % size] : 0);
        int free = d1.Entries.ToArray().Concat(d0.Entries.ToArray()).Count(rate => rate > 0);
        return new MarkovianEm(grid, gaps, PhaseRates.Balanced(d0, d1), d1, free);
    }
}

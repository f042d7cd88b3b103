using Sojourn.Laws;
using Sojourn.Numerics;
using Sojourn.Simulation.Sampling;

namespace Sojourn.Simulation.RareEvents;

/// <summary>
/// Any law reweighted by about e^(θx). The weight is constant on each of many thin slices of probability, so the likelihood
/// ratio of a draw is known exactly, and how well the slices follow the exponential affects only the variance.
/// </summary>
internal sealed class TiltedLaw
{
    private const int SlicesPerHalving = 16, LowerHalvings = 30, MostUpperHalvings = 900;

    private readonly Sampler sampler;
    private readonly double[] edges;
    private readonly double[] ratios;
    private readonly Law slices;

    public TiltedLaw(Law law, double tilt)
    {
        sampler = Sampler.For(law);
        static double Edge(int step) => Math.Pow(2, -1 - (double)step / SlicesPerHalving);
        double LogWeight(double from, double to) => Math.Log(to - from) + tilt * sampler.At((from + to) / 2);

        // Into the upper tail until the reweighted slices are negligible too.
        int depth = 10 * SlicesPerHalving;
        double heaviest = LogWeight(Edge(1), Edge(0));
        for (double weight; depth < MostUpperHalvings * SlicesPerHalving && (weight = LogWeight(Edge(depth + 1), Edge(depth))) > heaviest - 30; depth += SlicesPerHalving)
        {
            heaviest = Math.Max(heaviest, weight);
        }

        edges = [0, .. Enumerable.Range(0, depth).Reverse().Select(Edge), .. Enumerable.Range(1, LowerHalvings * SlicesPerHalving).Select(step => 1 - Edge(step)), 1];
        double[] logWeights = [.. edges.Zip(edges.Skip(1), LogWeight)];
        double logTotal = logWeights.Aggregate(double.NegativeInfinity, Elementary.LogAddExp);
        double[] chances = [.. logWeights.Select(weight => Math.Exp(weight - logTotal))];
        ratios = [.. chances.Select((chance, slice) => (edges[slice + 1] - edges[slice]) / chance)];
        slices = DiscreteLaw.Of(Atoms.Merge([.. Enumerable.Range(0, chances.Length).Select(slice => (double)slice)], chances));
    }

    public Draws OpenSlices(UniformStream uniforms) => new(slices, uniforms);

    /// <summary>Draws a value, and multiplies the likelihood ratio by its share.</summary>
    public double Draw(Draws sliceDraws, Draws uniforms, ref double likelihood)
    {
        int slice = (int)sliceDraws.Next();
        likelihood *= ratios[slice];
        return sampler.At(Math.Min(edges[slice] + (edges[slice + 1] - edges[slice]) * uniforms.Next(), 1 - Elementary.MachineEpsilon / 2));
    }
}

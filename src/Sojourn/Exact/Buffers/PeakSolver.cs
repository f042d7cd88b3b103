using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.Buffers;

/// <summary>The peak of an M^X/G/1 busy period. A capacity changes nothing until it is reached, so it only cuts the peak off.</summary>
internal sealed class PeakSolver(Question question) : ISolver
{
    private readonly Lazy<ExactLaw?> law = new(
        () => BufferTheory.ForPeak(question.Model, question.CancellationToken) is { } theory ? LawOf(new PeakRecursion(theory), question.Model.Capacity) : null);

    public static ISolver For(Question question) => new PeakSolver(question);

    public static string Describe(PeakRecursion peak) => peak.Theory is StackTheory ? "Koole-Nuyens-Righter recursion" : "level-crossing recursion";

    public Answer? Solve(Figure figure) => figure.Quantity == Quantity.Peak ? law.Value?.Solve(figure) : null;

    private static ExactLaw LawOf(PeakRecursion peak, int? capacity)
    {
        var (theory, moments) = (peak.Theory, new PeakMoments(peak, capacity));
        double endless = capacity is null ? peak.MassAtInfinity.Value : 0;
        return new ExactLaw(endless > 0 ? $"{Describe(peak)}; defective: the peak is infinite with probability {endless:G10}" : Describe(peak))
        {
            Tail = level =>
            {
                if (level >= capacity)
                {
                    return default;
                }

                peak.RequireWithinLimit(level);
                return peak.Tail((int)level);
            },
            Mean = moments.Mean,
            Variance = moments.Variance,
            Decay = () => capacity is null ? theory.Decay : Estimate.Infinite,
            Index = () => capacity is not null ? Estimate.Infinite
                : !theory.IsStable ? (theory.EffectiveLoad > 1 + Stability.CriticalTolerance ? default(Estimate) : null)
                : theory is RunToEndTheory ? new Estimate(theory.Service.TailIndex, 0) : Estimate.Infinite,
            MassAtInfinity = endless,
            LargestCount = theory.Limit,
        };
    }
}

using Sojourn.Numerics;

namespace Sojourn.Exact.Restarts;

/// <summary>What a try at a job meets, by the phase of the arrivals in which it starts.</summary>
/// <param name="Quiet">Times e^LogScale, the chance that nothing arrives, by final phase: e^(D0·x).</param>
/// <param name="LogScale">Keeps <paramref name="Quiet"/> from underflowing.</param>
/// <param name="Interrupted">The chance of an arrival, by landing.</param>
/// <param name="Times">Two columns: the mean length of the try, and the mean work that it loses.</param>
internal sealed record TrySpan(Matrix Quiet, double LogScale, Matrix Interrupted, Matrix Times)
{
    /// <summary>The logarithms of <see cref="Quiet"/>, kept once its entries span more than a double can.</summary>
    public Matrix? LogQuiet { get; init; }
}

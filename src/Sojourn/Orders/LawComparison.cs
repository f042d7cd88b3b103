using Sojourn.Laws;
using Sojourn.Orders;

namespace Sojourn;

/// <summary>The stochastic orders between two laws X and Y, and the failure-rate class of each.</summary>
public sealed class LawComparison
{
    private const string SamplesNote = " (about the samples, not the law they came from)";

    private LawComparison(Law x, Law y, CancellationToken cancellationToken)
    {
        Laws = (x, y);
        var pair = new LawPair(x, y, cancellationToken);
        OrderFinding Noted(OrderFinding finding) => HasSamples(x) || HasSamples(y) ? finding with { Because = finding.Because + SamplesNote } : finding;
        FailureRateFinding Classify(Law law) => FailureRate.Explain(law, cancellationToken) is var finding && HasSamples(law) ? finding with { Because = finding.Because + SamplesNote } : finding;
        (Usual, Convex, IncreasingConvex) = (Noted(pair.Usual), Noted(pair.Convex), Noted(pair.IncreasingConvex));
        (IncreasingConcave, Laplace) = (Noted(pair.IncreasingConcave), Noted(pair.Laplace));
        (FailureRateOfX, FailureRateOfY) = (Classify(x), Classify(y));
    }

    /// <summary>st: X ≤ Y if P(X > t) ≤ P(Y > t) for every t.</summary>
    public OrderFinding Usual { get; }

    /// <summary>cx: X ≤ Y if E f(X) ≤ E f(Y) for every convex f. The means are equal and Y is the more variable.</summary>
    public OrderFinding Convex { get; }

    /// <summary>icx: X ≤ Y if E(X − t)⁺ ≤ E(Y − t)⁺ for every t.</summary>
    public OrderFinding IncreasingConvex { get; }

    /// <summary>icv: X ≤ Y if E min(X, t) ≤ E min(Y, t) for every t.</summary>
    public OrderFinding IncreasingConcave { get; }

    /// <summary>lt: X ≤ Y if E e^(−sX) ≥ E e^(−sY) for every s > 0.</summary>
    public OrderFinding Laplace { get; }

    /// <summary>The failure-rate class of X.</summary>
    public FailureRateFinding FailureRateOfX { get; }

    /// <summary>The failure-rate class of Y.</summary>
    public FailureRateFinding FailureRateOfY { get; }

    internal (Law X, Law Y) Laws { get; }

    /// <summary>Decides every order between two laws. Parameters and means that agree to 13 digits count as equal.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static LawComparison Of(Law x, Law y, CancellationToken cancellationToken = default) => new(x, y, cancellationToken);

    private static bool HasSamples(Law law) => law is EmpiricalLaw || (law is MixtureLaw mixture && mixture.Parts.Any(part => HasSamples(part.Law)));
}

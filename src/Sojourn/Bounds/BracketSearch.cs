using Sojourn.Models;
using Sojourn.Numerics;

namespace Sojourn.Bounds;

/// <summary>Keeps the best bound on each side of one figure, as methods offer theirs.</summary>
/// <param name="figure">The figure.</param>
/// <param name="precision">The relative half-width that is enough.</param>
/// <param name="deadline">Is cancelled when the time is up.</param>
internal sealed class BracketSearch(FigureBound figure, double precision, CancellationToken deadline)
{
    private readonly HashSet<Side> offered = [];
    private string? lowHow;
    private string? highHow;

    public FigureBound Figure => figure;

    public double Precision => precision;

    public CancellationToken Deadline => deadline;

    public Bracket Best { get; private set; } = new(0, figure.Figure.Statistic == Statistic.Tail ? 1 : double.PositiveInfinity);

    /// <summary>The relative width to aim for. It is measured against the lower end, so that it holds whatever the true value.</summary>
    public double Goal => 2 * precision / (1 + precision);

    public bool IsDone => Best.RelativeWidth <= Goal;

    /// <summary>Takes a bound if it is the best so far, and returns its value. A method that fails leaves its side open.</summary>
    public double Offer(IWaitBound wait)
    {
        try
        {
            // The first bound on each side is found however late it is, so that there is something to say.
            double value = figure.From(wait, offered.Contains(wait.Side) ? deadline : CancellationToken.None);
            offered.Add(wait.Side);
            return Offer(wait.Side, value, wait.How);
        }
        catch (AccuracyException)
        {
            return wait.Side == Side.Lower ? 0 : double.PositiveInfinity;
        }
    }

    public Bracket Offer((IWaitBound Lower, IWaitBound Upper) pair) => new(Offer(pair.Lower), Offer(pair.Upper));

    public double Offer(Side side, double value, string how)
    {
        if (side == Side.Lower && value > Best.Low)
        {
            (Best, lowHow) = (Best with { Low = value }, how);
        }
        else if (side == Side.Upper && value < Best.High)
        {
            (Best, highHow) = (Best with { High = value }, how);
        }

        return value;
    }

    public Answer ToAnswer()
    {
        string how = lowHow == highHow || (Best.High == 0 && highHow is not null) ? highHow ?? "no bound on either side"
            : $"below: {lowHow ?? "none"}; above: {highHow ?? "none"}";
        var (low, high) = (Math.Min(Best.Low, Best.High), Math.Max(Best.Low, Best.High));
        double value = double.IsPositiveInfinity(high) ? low : low + (high - low) / 2;
        return new Answer(value, low, high, Method.Bound, figure.Figure.Quantity switch
        {
            Quantity.Jobs or Quantity.Waiting when figure.Figure.Statistic == Statistic.Mean => $"{how}; then Little's law",
            Quantity.Jobs or Quantity.Waiting or Quantity.VirtualWait => $"{how}; then Takács' formula",
            _ => how,
        });
    }
}

using Sojourn.Laws;
using Sojourn.Models;
using Sojourn.Solving;

namespace Sojourn.Simulation;

/// <summary>A question in the simulator's time unit: whole ticks if gaps and service lie on a common lattice, and otherwise seconds.</summary>
internal sealed class Setting
{
    public Setting(Question question)
    {
        (Question, Model) = (question, question.Model);
        double[] conditions = [question.Size ?? 0, question.Options.AtTime ?? 0, .. Model.Patience is { IsDiscrete: true } waits ? waits.Atoms.Values : []];
        if (Model is { Arrivals.Gaps: { IsDiscrete: true } gaps, Service.IsDiscrete: true }
            && TimeGrid.Find((gaps.Atoms.Values, 1), (Model.Service.Atoms.Values, 1), (conditions, 1)) is { } ticks)
        {
            (TicksPerSecond, IsLattice) = (ticks, true);
            Model = Model with { Arrivals = Arrivals.Renewal(InTicks(gaps)), Service = InTicks(Model.Service), Patience = Model.Patience is { } patience ? InTicks(patience) : null };
        }
    }

    public Question Question { get; }

    public QueueModel Model { get; }

    public double TicksPerSecond { get; } = 1;

    public bool IsLattice { get; }

    /// <summary>Whether every replica takes the same path, so that what was not seen does not happen.</summary>
    public bool NothingIsRandom => Stability.NothingIsRandom(Model) && Model.Discipline != Discipline.Random && Model.Patience is null or { IsDeterministic: true };

    public double InTicks(double seconds) => IsLattice ? TimeGrid.Snap(seconds * TicksPerSecond) : seconds;

    /// <summary>A tail's threshold as the tallies measure it.</summary>
    public double Threshold(Figure figure) => figure.Quantity.IsTime() ? InTicks(figure.Threshold) : figure.Threshold;

    public bool TakesWholeValues(Quantity quantity) =>
        quantity.IsCount() || (IsLattice && (quantity is Quantity.Sojourn or Quantity.Wait) && Model.Discipline is not (Discipline.Ps or Discipline.Fb));

    private Law InTicks(Law law) => law.IsDiscrete
        ? DiscreteLaw.Of(law.Atoms.Moved(value => Math.Round(value * TicksPerSecond)))
        : law.Scaled(TicksPerSecond);
}

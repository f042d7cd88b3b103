using Sojourn.Models;
using Sojourn.Simulation.Statistics;

namespace Sojourn.Simulation;

/// <summary>Reads a figure off an ensemble's tallies, in seconds.</summary>
internal static class Readings
{
    // The 97.5% upper limit on the mean of a Poisson count of zero.
    private const double NoEventLimit = 3.69;

    /// <summary><paramref name="steps"/> is the length of each replica, and <paramref name="memory"/> how many steps count as one observation.</summary>
    public static Reading Read(this Ensemble ensemble, Figure figure, long steps, double memory)
    {
        var (setting, quantity) = (ensemble.Setting, figure.Quantity);
        double total = (double)steps * ensemble.Replicas, observed = ensemble.Pooled(quantity, 0).Weight;

        // Busy periods and followed jobs are fewer than the steps, and can be no more independent than their number.
        double independent = quantity is Quantity.Busy or Quantity.Peak || quantity.IsPerJob() ? Math.Min(observed, total / memory) : total / memory;
        var pooled = ensemble.Pooled(quantity, setting.NothingIsRandom ? 0 : Math.Min(1, NoEventLimit / independent));
        if (pooled.IsEmpty)
        {
            return Reading.Nothing;
        }

        double scale = quantity.IsTime() ? setting.Model.Service.UpperQuantile(0.01) : 1, unit = quantity.IsTime() ? setting.TicksPerSecond : 1;
        return figure.Statistic switch
        {
            Statistic.Value => pooled.Share(),
            Statistic.Tail => pooled.Tail(setting.Threshold(figure)),
            Statistic.Mean => AllowForUnseen(pooled.Mean(scale), setting, figure, total).DividedBy(unit),
            Statistic.Variance => AllowForUnseen(pooled.Variance(scale), setting, figure, total).DividedBy(unit * unit),
            _ => OnAtom(pooled.Percentile(figure.UpperLevel, setting.TakesWholeValues(quantity)), setting, quantity).DividedBy(unit),
        };
    }

    /// <summary>Which moment of the service law drives a mean or variance; 0 if long jobs have no say in it.</summary>
    public static int DrivingMoment(Setting setting, Figure figure)
    {
        var (model, question) = (setting.Model, setting.Question);
        int order = figure.MomentOrder;

        // Without preemption one long job delays as many others as it is long, unless another server takes them.
        bool oneBlocks = question.IsLossless && !question.Options.IsTransient && model.Discipline.IsNonPreemptive() && model.Load * model.Servers > model.Servers - 1;
        return order == 0 || model.Discipline == Discipline.LcfsRepeatDifferent ? 0 : figure.Quantity switch
        {
            Quantity.Busy => order,
            Quantity.Peak => oneBlocks ? order : 0,
            _ when oneBlocks => order + 1,
            Quantity.Sojourn when question.Size is null => order,
            Quantity.Wait when question.Size is null && model.Servers == 1 && model.Patience is null => order,
            Quantity.Jobs => 1,
            _ => 0,
        };
    }

    // Jobs rarer than one in the whole run have likely not come up. The share of the driving moment that they carry is
    // missing from the estimate and from its spread alike, so it is added to the upper end.
    private static Reading AllowForUnseen(Reading reading, Setting setting, Figure figure, double jobs)
    {
        var service = setting.Model.Service;
        if (DrivingMoment(setting, figure) is not (> 0 and var order) || !double.IsFinite(reading.Value) || service.Mean == 0)
        {
            return reading;
        }

        double largest = service.UpperQuantile(Math.Min(0.5, 1 / jobs));
        double unseen = double.IsFinite(service.Moment(order))
            ? reading.Value * service.MomentAbove(order, largest) / Math.Max(service.MomentBelow(order, largest), double.Epsilon)
            : figure.Quantity == Quantity.Jobs ? 0 : double.PositiveInfinity;
        return reading with { High = reading.High + unseen, Unseen = unseen };
    }

    // A percentile that one bin pins down, where the quantity has an atom in that bin, is most likely that atom.
    private static Reading OnAtom(Reading reading, Setting setting, Quantity quantity)
    {
        var atoms = setting.Model.Service.Atoms;
        double? size = setting.Question.Size is { } seconds ? setting.InTicks(seconds) : null;
        double? atom = quantity switch
        {
            Quantity.Slowdown => 1,
            Quantity.Sojourn when size is not null => size,
            Quantity.Sojourn or Quantity.Busy when atoms.CountUpTo(reading.High) is > 0 and var count => atoms.Values[count - 1],
            _ => null,
        };
        return atom >= reading.Low && atom < reading.High && reading.HalfWidth <= reading.Resolution ? reading with { Value = atom.Value } : reading;
    }
}

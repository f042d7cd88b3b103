using Sojourn.Numerics;

namespace Sojourn.Exact.Fcfs;

/// <summary>The steady state of one kind of queue under FCFS. Laws that cost time are computed on first use.</summary>
internal abstract class SteadyState(QueueModel model)
{
    /// <summary>The relative rounding error of a load: that of a rate, a mean and their product.</summary>
    protected const double LoadRounding = 1e-15;

    public abstract string How { get; }

    /// <summary>
    /// The relative error that the rounding of the parameters alone causes, which grows as the load nears 1. Like
    /// <see cref="MethodError"/> it is that of a probability near 1: a small one is an exponential, and has its exponent's error.
    /// </summary>
    public abstract double InputError { get; }

    public virtual double MethodError => 0;

    /// <summary>Within 1e-4 of a load of 1 the last digit of a parameter can move a figure by more than 1e-8, and no method does better.</summary>
    public double Accuracy => Math.Clamp(800 * InputError, 1e-8, 1e-4);

    /// <summary>The share of served jobs that wait.</summary>
    public abstract double WaitChance { get; }

    public abstract double MeanWaiting { get; }

    /// <summary>The mean number of busy servers.</summary>
    public virtual double MeanBusy => model.Load * model.Servers;

    public abstract Marginal Jobs { get; }

    public abstract Marginal Waiting { get; }

    /// <summary>Poisson arrivals see time averages; the others override this and <see cref="VirtualWait"/>.</summary>
    public virtual Marginal Seen => Jobs;

    public abstract Marginal Wait { get; }

    public virtual Marginal VirtualWait => Wait;

    public abstract Marginal Sojourn { get; }

    /// <summary>Figures that only this kind of queue has, and that are the same under every discipline it accepts.</summary>
    public virtual Answer? SolveOther(Figure figure) => null;

    /// <summary>The relative error of a figure that is in proportion to this probability.</summary>
    public double ErrorAt(double probability, double added = 0) => (InputError + MethodError + added) * (1 + Math.Min(750, Math.Abs(Math.Log(probability))));

    /// <summary>The answer for a value that is in proportion to this probability.</summary>
    public Answer Rounded(double value, double probability = 1, double addedError = 0)
    {
        var estimate = Estimate.Relative(value, ErrorAt(probability) + addedError);
        return estimate.Error <= Accuracy * value ? Answer.Exact(estimate, How) : throw new AccuracyException($"{How} cannot reach a relative error of {Accuracy:0e0} here");
    }

    /// <summary>The answer for a probability.</summary>
    public Answer Share(double probability) => Rounded(Math.Min(1, probability), probability).AtMostOne();
}

using Sojourn.Models;

namespace Sojourn.Solving;

/// <summary>Figures that follow from the model's description alone.</summary>
internal sealed class ModelFacts(Question question) : ISolver
{
    public static ISolver For(Question question) => new ModelFacts(question);

    public Answer? Solve(Figure figure)
    {
        var model = question.Model;
        bool keepsWork = !model.Discipline.Restarts();
        bool patienceCounts = model.Patience is not null && model.Discipline is not (Discipline.Ps or Discipline.Fb);
        return figure.Quantity switch
        {
            Quantity.Load => Answer.Exact(question.Original.Load, "rate × mean batch × mean service ÷ (servers × speed)"),
            Quantity.Loss when model.Capacity is null => Answer.Certain(0, "there is no capacity limit"),
            Quantity.Abandon when !patienceCounts => Answer.Certain(0, model.Patience is null ? "jobs never give up" : "every job starts at once"),
            Quantity.Wasted when keepsWork => Answer.Certain(0, "no work is thrown away"),
            Quantity.Wait or Quantity.Waiting or Quantity.Loss or Quantity.Abandon or Quantity.Wasted when figure.Statistic < Statistic.Decay && NobodyWaits() =>
                Answer.Certain(0, "every job is done before its server is needed again"),
            Quantity.Jobs or Quantity.Seen or Quantity.Peak or Quantity.Waiting when figure.Statistic == Statistic.Tail
                && figure.Threshold >= model.Capacity - (figure.Quantity == Quantity.Waiting ? model.Servers : 0) => Answer.Certain(0, "the capacity allows no more"),
            _ when figure.Statistic < Statistic.Decay && WhyZero(figure.Quantity) is { } reason => Answer.Certain(0, reason),
            Quantity.CriticalLoad when model.Capacity is not null => Answer.Certain(double.PositiveInfinity, "a capacity keeps any load stable"),
            Quantity.CriticalLoad when patienceCounts && model.Discipline.IsNonPreemptive() && double.IsFinite(model.Patience!.Mean) =>
                Answer.Certain(double.PositiveInfinity, "jobs that give up keep any load stable"),
            Quantity.CriticalLoad when keepsWork && !patienceCounts => Answer.Certain(1, "no work is thrown away"),
            _ when question.Options.IsTransient => null,
            Quantity.Finish when question.IsStable => Answer.Certain(1, "the queue is stable"),
            Quantity.Utilization when question.IsStable && keepsWork && model.Capacity is null && !patienceCounts => Answer.Exact(model.Load, "all offered work is done"),
            _ => null,
        };
    }

    private string? WhyZero(Quantity quantity) => (question.Model, question.Options, quantity) switch
    {
        (_, { AtJob: 1 }, Quantity.Seen or Quantity.Loss) => "the first job finds the queue empty",
        ({ Discipline: Discipline.Fcfs }, { AtJob: 1 }, Quantity.Wait or Quantity.Abandon) => "the first job starts at once",
        (var model, { AtTime: { } time }, Quantity.Jobs or Quantity.Waiting or Quantity.VirtualWait or Quantity.Utilization)
            when (model.Arrivals.Gaps?.Cdf(time * (1 + 1e-12)) ?? time) == 0 =>
            "no job can have arrived yet",
        ({ Service.Mean: 0 }, _, Quantity.Sojourn or Quantity.Wait or Quantity.VirtualWait or Quantity.Busy or Quantity.Jobs or Quantity.Waiting) when question.Size is null => "no job takes any time",
        _ => null,
    };

    private bool NobodyWaits() => question.Model is { Batch.IsSingle: true, Arrivals.Gaps.Minimum: > 0 and var gap } model
        && Math.Max(model.Service.Maximum, question.Size ?? 0) <= gap * model.Servers;
}

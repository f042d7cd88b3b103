using Sojourn.Models;
using Sojourn.Simulation.Sampling;
using Sojourn.Simulation.Scheduling;
using Sojourn.Simulation.Statistics;

namespace Sojourn.Simulation.Runners;

/// <summary>Independent runs from an empty queue up to a time or a job. A step is one run.</summary>
internal sealed class TransientRunner : Runner
{
    private const int MostPresent = 1 << 22;

    private readonly Setting setting;
    private readonly QueueModel model;
    private readonly StreamKey key;
    private readonly JobSource source;
    private readonly Station empty;
    private readonly bool coupled;
    private TallySet? tallies;
    private long runs;

    /// <summary>A coupled runner starts every run on fresh streams, since two models use up different amounts of them.</summary>
    public TransientRunner(Setting setting, StreamKey key, bool coupled, double? thinnedFrom)
    {
        (this.setting, model, this.key, this.coupled) = (setting, setting.Model, key, coupled);
        Require.That(
            StepCost <= 2e9 && !(StepCost * Options.Jobs > Limits.Jobs),
            $"Each run to that point takes about {StepCost:G2} jobs. The limit is 2e9 jobs a run, and {Limits.Jobs:0e0} in all. Ask about an earlier point, or about the steady state.");
        (source, empty) = (new JobSource(model, key, thinnedFrom), new Station(model, key));
    }

    public override double StepCost => 16 + (Options.AtJob ?? Options.AtTime!.Value * setting.Question.Model.Arrivals.Rate * model.Batch.Mean);

    public override string Description => "independent runs from empty";

    private AnalysisOptions Options => setting.Question.Options;

    public override void Attach(TallySet tallies, bool warmingUp) => this.tallies = tallies;

    public override void Advance(int steps, Budget budget)
    {
        var jobs = new JobRecorder(tallies!);
        for (int step = 0; step < steps && !budget.IsSpent; step++)
        {
            if (coupled)
            {
                source.Restart(key with { Seed = key.Seed ^ (++runs << 32) });
            }

            var path = new SamplePath(empty.Clone(), source, source.Start());
            if (Options.AtJob is { } job)
            {
                RunToJob(path, job, jobs, budget);
            }
            else
            {
                RunToTime(path, setting.InTicks(Options.AtTime!.Value), budget);
            }
        }
    }

    private static bool MustStop(Station station, Budget budget)
    {
        Require.That(station.Count <= MostPresent, "The queue grows past the limit of 4,194,304 jobs before that point. Ask about an earlier one, or set a capacity.");
        return station.NextId % 4096 == 4095 && budget.IsSpent;
    }

    private void RunToJob(SamplePath path, long job, JobRecorder jobs, Budget budget)
    {
        for (path.AwaitArrival(); path.Station.NextId < job - 1; path.AwaitArrival())
        {
            path.Arrive();
            if (MustStop(path.Station, budget))
            {
                return;
            }
        }

        int seen = path.Station.Count;
        var totals = new PathTotals { Arrived = 1, Refused = seen >= model.Capacity ? 1 : 0 };
        double? size = setting.Question.Size is { } seconds ? setting.InTicks(seconds) : null;

        // Without preemption a job that has started, or that nobody can overtake, is sure to finish.
        bool sureToFinish = setting.Question.IsStable || model.Discipline is Discipline.Fcfs or Discipline.Random or Discipline.Ps;
        if (path.FollowArrival(size, sureToFinish, budget) is { } departure)
        {
            jobs.Record([departure], ref totals);
        }
        else if (totals.Refused == 0)
        {
            return;
        }

        tallies![Quantity.Seen]?.Add([seen]);
        tallies.AddTotals(totals, model.Servers);
    }

    private void RunToTime(SamplePath path, double time, Budget budget)
    {
        var station = path.Station;
        var virtualWait = new VirtualWait(model.Servers);
        for (double gap = path.NextGap(); gap <= time; time -= gap, gap = path.NextGap())
        {
            station.Log.Clear();
            station.Advance(gap);
            virtualWait.Arrive(station, source.Sizes.Next(), source.NextPatience());
            if (MustStop(station, budget))
            {
                return;
            }
        }

        station.Advance(time);
        InstantState.Record(station, virtualWait, model.Servers, tallies!);
    }
}

using Sojourn.Models;
using Sojourn.Simulation.Runners;
using Sojourn.Simulation.Scheduling;
using Sojourn.Simulation.Statistics;
using Sojourn.Solving;

namespace Sojourn.Simulation.Replays;

/// <summary>What happens on one very trace. Time averages run from the first arrival to the last departure.</summary>
internal sealed class Replay
{
    private readonly Question question;
    private readonly TraceJobs jobs;
    private readonly Station station;

    private Replay(Question question)
    {
        this.question = question;
        jobs = new TraceJobs(question.Original, question.Options.Seed);
        station = new Station(jobs.Model, jobs.Key);
    }

    private QueueModel Model => question.Original;

    public static IReadOnlyDictionary<Figure, Answer> Run(Question question, IReadOnlyList<Figure> figures)
    {
        Conditions.CheckTransient(question.Options, figures);
        Require.That(!(question.Options.AtJob > question.Original.Trace!.Count), $"at-job is {question.Options.AtJob}, but the trace has {question.Original.Trace.Count} jobs.");
        var answers = figures.Select(figure => (figure, answer: WithoutReplay(question, figure))).Where(each => each.answer is not null).ToDictionary(each => each.figure, each => each.answer!);
        List<Figure> measured = [.. figures.Except(answers.Keys)];
        try
        {
            var replay = new Replay(question);
            var tallies = measured.Count == 0 ? null : question.Options.AtTime is { } time ? replay.StateAt(time, measured) : replay.RunThrough(measured);
            measured.ForEach(figure => answers[figure] = replay.Read(figure, (IExactTally)tallies![figure.Quantity]!));
        }
        catch (OperationCanceledException) when (question.CancellationToken.IsCancellationRequested)
        {
            question.Warn("not-converged", "Interrupted before the replay reached the end of the trace.");
            measured.ForEach(figure => answers[figure] = Answer.Unknown("interrupted"));
        }

        return answers;
    }

    private static Answer? WithoutReplay(Question question, Figure figure)
    {
        if (figure.Statistic is Statistic.Decay or Statistic.Index || figure.Quantity == Quantity.CriticalLoad)
        {
            Require.That(question.Options.Method != Method.Replay, $"A replay cannot give {figure}, which belongs to a model. --method exact can try, taking the trace's gaps and durations as independent.");
            return Answer.Unknown("it belongs to a model, not to a finite trace; try --method exact");
        }

        return figure.Quantity switch
        {
            Quantity.Load => Replayed(question.Original.Load, "the trace's rate × mean duration ÷ (servers × speed)"),
            Quantity.Finish => Replayed(1, "every job of a finite trace finishes"),
            _ => Conditions.WhyUndefined(question, figure) is { } reason ? Answer.Unknown(reason) : null,
        };
    }

    private static Answer Replayed(double value, string how) => new(value, value, value, Method.Replay, how);

    private TallySet NewTallies(IEnumerable<Figure> figures) => new(figures, quantity =>
        quantity == Quantity.VirtualWait && !question.Options.IsTransient ? new DescentTally()
        : quantity.IsCount() || quantity.IsScalar() ? new CountTally()
        : new ValueTally(Model.Trace!.Count));

    private TallySet RunThrough(List<Figure> figures)
    {
        var (size, job) = (question.Options.Size, question.Options.AtJob - 1);
        var tallies = NewTallies(figures);
        if (size is null && job is null)
        {
            Feed(tallies, onDeparture: null, onBlock: null);
            return tallies;
        }

        // Only the chosen jobs count towards the figures that belong to a job.
        var chosen = new HashSet<long>();
        var departures = new List<Departure>();
        var rest = new TallySet(job is null ? figures.Where(figure => !figure.Quantity.IsPerJob()) : [], quantity => tallies[quantity]!);
        Feed(rest, departure => departures.AddRange(chosen.Remove(departure.Id) ? [departure] : []), (first, _, sizes, _) =>
        {
            for (int i = 0; i < sizes.Length; i++)
            {
                if ((job ?? first + i) == first + i && (size is null || Math.Abs(sizes[i] - jobs.SizeInTicks(size.Value)) <= 1e-12 * sizes[i]))
                {
                    chosen.Add(first + i);
                }
            }
        });
        var totals = new PathTotals { Arrived = departures.Count + chosen.Count, Refused = chosen.Count };
        new JobRecorder(tallies).Record([.. departures], ref totals);
        if (job is not null)
        {
            tallies.AddTotals(totals, Model.Servers);
            tallies[Quantity.Seen]?.Add([new Replay(question).SeenBy(job.Value)]);
        }

        return tallies;
    }

    private void Feed(TallySet tallies, Action<Departure>? onDeparture, JobBlockReader? onBlock)
    {
        var recorder = new StationRecorder(station, Model.Servers) { OnDeparture = onDeparture, OnVirtualWait = tallies[Quantity.VirtualWait] is DescentTally waits ? waits.AddDescent : null };
        recorder.Attach(tallies);
        jobs.Read(
            (first, gaps, sizes, patience) =>
            {
                onBlock?.Invoke(first, gaps, sizes, patience);
                recorder.Feed(gaps, sizes, patience);
                question.Options.Progress?.Report((double)first / Model.Trace!.Count);
            },
            question.CancellationToken);
        recorder.Drain();
        recorder.Flush();
    }

    private int SeenBy(long job)
    {
        station.Advance(FeedWhile((id, _) => id < job, new VirtualWait(Model.Servers)).NextGap);
        return station.Count;
    }

    private TallySet StateAt(double seconds, List<Figure> figures)
    {
        var (tallies, virtualWait) = (NewTallies(figures), new VirtualWait(Model.Servers));
        double time = jobs.InTicks(seconds) - jobs.LeadIn;
        station.Advance(Math.Max(0, time - FeedWhile((_, arrival) => arrival <= time, virtualWait).Elapsed));
        InstantState.Record(station, virtualWait, Model.Servers, tallies);
        return tallies;
    }

    // Feeds jobs while a condition on their id and arrival time holds. Returns the last one's arrival, and the gap that follows it.
    private (double Elapsed, double NextGap) FeedWhile(Func<long, double, bool> holds, VirtualWait virtualWait)
    {
        double elapsed = 0;
        double? nextGap = null;
        jobs.Read(
            (first, gaps, sizes, patience) =>
            {
                for (int i = 0; i < gaps.Length && (nextGap ??= holds(first + i, elapsed + gaps[i]) ? null : gaps[i]) is null; i++)
                {
                    elapsed += gaps[i];
                    station.Log.Clear();
                    station.Advance(gaps[i]);
                    virtualWait.Arrive(station, sizes[i], patience.IsEmpty ? double.PositiveInfinity : patience[i]);
                }
            },
            question.CancellationToken);
        return (elapsed, nextGap ?? 0);
    }

    private Answer Read(Figure figure, IExactTally tally)
    {
        double unit = figure.Quantity.IsTime() ? jobs.TicksPerSecond : 1;
        double value = figure.Statistic switch
        {
            Statistic.Variance => tally.Variance / unit / unit,
            Statistic.Maximum => tally.Maximum / unit,
            Statistic.Percentile => tally.Percentile(figure.Percent) / unit,
            Statistic.Tail => tally.Tail(figure.Quantity.IsTime() ? jobs.InTicks(figure.Threshold) : figure.Threshold),
            _ => tally.Mean / unit,
        };
        bool draws = Model.Discipline is Discipline.Random or Discipline.LcfsRepeatDifferent || !(ReferenceEquals(Model.Service, Model.Trace!.Service) || Model.Service.IsDeterministic) || Model.Patience is { IsDeterministic: false };
        return double.IsNaN(value)
            ? Answer.Unknown(figure.Quantity.IsPerJob() ? "no such job of the trace is served" : "the trace takes no time")
            : Replayed(value, draws ? $"replay of the trace, with draws from seed {question.Options.Seed}" : "replay of the trace");
    }
}

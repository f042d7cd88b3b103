using Sojourn.Simulation.Sampling;
using Sojourn.Simulation.Scheduling;
using Sojourn.Simulation.Statistics;

namespace Sojourn.Simulation.Runners;

/// <summary>What jobs of one size get, though that size may never be drawn: now and then the path is forked, and the arriving job given that size.</summary>
internal sealed class SizeRunner : Runner
{
    private readonly Setting setting;
    private readonly double size;
    private readonly SamplePath path;
    private readonly JobSource forkSource;
    private readonly Draws choices;
    private readonly double forkChance;
    private JobRecorder? recorder;

    public SizeRunner(Setting setting, StreamKey key)
    {
        var model = setting.Model;
        (this.setting, size) = (setting, setting.InTicks(setting.Question.Size!.Value));
        (path, forkSource) = (new SamplePath(model, key, new JobSource(model, key)), new JobSource(model, key.InFamily(Families.Forks)));
        choices = Draws.Uniforms(key.Open(Use.Sampling));

        // A fork costs a copy of the station, and the arrivals during the job's stay.
        forkChance = 1 / (8 + Math.Min(1e3, model.Servers + size * model.Arrivals.Rate));
    }

    public override double StepCost => 4;

    public override long Backlog => Math.Max(0, path.Station.Count - setting.Model.Servers);

    public override double Fullness(int replica) => path.Station.Count;

    public override void Attach(TallySet tallies, bool warmingUp) => recorder = new JobRecorder(tallies);

    public override void Advance(int steps, Budget budget)
    {
        List<Departure> followed = [];
        for (int step = 0; step < steps; step++)
        {
            path.AwaitArrival();
            if (choices.Next() < forkChance && path.Fork(forkSource).FollowArrival(size, setting.Question.IsStable, budget) is { } departure)
            {
                followed.Add(departure);
            }

            path.Arrive();
        }

        var unused = default(PathTotals);
        recorder!.Record([.. followed], ref unused);
    }
}

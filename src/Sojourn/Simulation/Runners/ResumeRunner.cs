using System.Runtime.CompilerServices;
using Sojourn.Numerics.Simd;
using Sojourn.Simulation.Sampling;
using Sojourn.Simulation.Statistics;

namespace Sojourn.Simulation.Runners;

/// <summary>One replica of LCFS-resume on one server, where no figure needs the number present.</summary>
internal sealed class ResumeRunner : Runner
{
    private const int BlockSize = 256;

    private readonly JobSource source;
    private readonly ResumeStack stack;
    private readonly ArrivalCursor[] cursor;
    private TallySet? tallies;

    public ResumeRunner(Setting setting, StreamKey key)
    {
        (source, stack) = (new JobSource(setting.Model, key), new ResumeStack(setting.IsLattice));
        cursor = [source.Start()];
    }

    public override double StepCost => 0.5;

    public override long Backlog => stack.Count;

    public static bool Covers(Setting setting, IEnumerable<Figure> figures) =>
        setting.Model is { Discipline: Discipline.LcfsResume, Servers: 1 } && setting.Question.IsLossless && !(setting.IsLattice && setting.Model.Service.Minimum == 0)
        && figures.All(TallySet.FollowsFromJobs);

    public override void Attach(TallySet tallies, bool warmingUp) => this.tallies = tallies;

    public override double Fullness(int replica) => stack.Count;

    [MethodImpl(Packs.Hot)]
    public override void Advance(int steps, Budget budget)
    {
        Span<double> gaps = stackalloc double[BlockSize], sizes = stackalloc double[BlockSize];
        var (recorder, totals) = (new JobRecorder(tallies!), default(PathTotals));
        for (; steps > 0; steps -= BlockSize)
        {
            int length = source.Fill(gaps[..Math.Min(BlockSize, Packs.WholeRows(steps))], sizes, cursor);
            recorder.Record(stack.Serve(gaps[..length], sizes), ref totals);
            totals.Arrived += length;
            totals.Elapsed += Packs.Sum(gaps[..length]);
        }

        tallies!.AddTotals(totals, servers: 1);
    }
}

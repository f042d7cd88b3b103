using Sojourn.Models;
using Sojourn.Numerics.Simd;
using Sojourn.Simulation.Sampling;
using Sojourn.Simulation.Scheduling;
using Sojourn.Simulation.Statistics;

namespace Sojourn.Simulation.Runners;

/// <summary>One replica of any queue, job by job.</summary>
internal sealed class StationRunner : Runner
{
    private const int BlockSize = 512;

    private readonly int servers;
    private readonly JobSource source;
    private readonly Station station;
    private readonly StationRecorder recorder;
    private readonly ArrivalCursor[] cursor;
    private SampleBuffer? virtualWaits;

    public StationRunner(QueueModel model, StreamKey key)
    {
        (servers, source, station) = (model.Servers, new JobSource(model, key), new Station(model, key));
        cursor = [source.Start()];

        // The virtual wait at one random moment of each gap, weighted by the gap, has the right time average.
        var moments = Draws.Uniforms(key.Open(Use.Sampling));
        recorder = new StationRecorder(station, servers) { OnVirtualWait = (start, gap) => virtualWaits!.Add(double.MaxNative(0, start - gap * moments.Next()), gap) };
    }

    public override long Backlog => Math.Max(0, station.Count - servers);

    public override double Fullness(int replica) => station.Count;

    public override void Attach(TallySet tallies, bool warmingUp)
    {
        recorder.Attach(tallies);
        virtualWaits = SampleBuffer.For(tallies[Quantity.VirtualWait]);
    }

    public override void Advance(int steps, Budget budget)
    {
        Span<double> gaps = stackalloc double[BlockSize], sizes = stackalloc double[BlockSize], patience = stackalloc double[BlockSize];
        for (; steps > 0; steps -= BlockSize)
        {
            int length = source.Fill(gaps[..Math.Min(BlockSize, Packs.WholeRows(steps))], sizes, cursor);
            source.Patience?.Fill(patience[..length]);
            recorder.Feed(gaps[..length], sizes, source.Patience is null ? default : patience);
        }

        recorder.Flush();
        virtualWaits?.Flush();
    }
}

namespace Sojourn.Simulation.Scheduling;

/// <summary>The best k jobs in some order run. Those in service stand in two heaps: by who finishes first, and by who is preempted first.</summary>
internal sealed class PreemptiveScheduler<TOrder>(int servers, Preemption preemption) : Scheduler
    where TOrder : struct, IJobOrder
{
    private JobHeap<TOrder> waiting = new();
    private Slots<Job> running = new();
    private IndexedHeap byFinish = new();
    private IndexedHeap byStanding = new();

    public override void Admit(in Job job)
    {
        Count++;
        waiting.Add(job);
    }

    public override void Run(double now, double until)
    {
        while (waiting.Count > 0 && (byFinish.Count < servers || TOrder.Precedes(waiting.Top with { Key = now + waiting.Top.Key }, running[byStanding.Top]) != 0))
        {
            StartNext(now);
        }

        while (byFinish.Count > 0 && byFinish.TopKey <= until)
        {
            now = byFinish.TopKey;
            Depart(Stop(byFinish.Top), now);
            while (now < until && waiting.Count > 0 && byFinish.Count < servers)
            {
                StartNext(now);
            }
        }
    }

    public override void Redraw(double now, SizeRedraw redraw)
    {
        WaitingLines.Redraw(ref waiting, 0, redraw);
        foreach (int slot in Enumerable.Range(0, byFinish.Count).Select(byFinish.HandleAt).ToArray())
        {
            var job = Stop(slot);
            job.Resize(redraw(job.Size - (job.Key - now)));
            Start(job with { Key = Math.Max(job.Key, now) });
        }
    }

    protected override void Detach()
    {
        waiting.Detach();
        running.Detach();
        (byFinish, byStanding) = (byFinish.Clone(), byStanding.Clone());
    }

    protected override void DropWaiting(Predicate<long> isGone) => WaitingLines.Drop(ref waiting, isGone);

    private void StartNext(double now)
    {
        var job = waiting.Take();
        if (Impatience?.TryStart(job.Id) == false)
        {
            return;
        }

        if (byFinish.Count == servers)
        {
            var preempted = Stop(byStanding.Top);
            Wasted += preemption.Apply(ref preempted, preempted.Key - now);
            waiting.Add(preempted);
        }

        Start(job with { Key = now + job.Key });
    }

    private void Start(in Job job)
    {
        int slot = running.Add(job);
        byFinish.Add(slot, job.Key);
        byStanding.Add(slot, TOrder.Standing(job), -job.Id);
    }

    private Job Stop(int slot)
    {
        byFinish.Remove(slot);
        byStanding.Remove(slot);
        running.Free(slot);
        return running[slot];
    }
}

namespace Sojourn.Simulation.Scheduling;

/// <summary>The deadlines of jobs that have not started, and the jobs that gave up but still stand in a line.</summary>
internal sealed class Impatience
{
    private JobHeap<SmallestKey> deadlines = new();
    private HashSet<long> waiting = [];
    private HashSet<long> gone = [];

    public int GoneCount => gone.Count;

    public void Watch(in Job job, double patience)
    {
        // Deadlines of jobs that have started are left in the heap; they must not pile up, or outlive a restart of the clock.
        if (waiting.Count == 0)
        {
            deadlines.Keep(0);
        }
        else if (deadlines.Count > 2 * waiting.Count + 64)
        {
            WaitingLines.Drop(ref deadlines, id => !waiting.Contains(id));
        }

        waiting.Add(job.Id);
        deadlines.Add(job with { Key = job.Arrival + patience });
    }

    /// <summary>Takes the next job whose deadline, its key, is before this time. It may have started since.</summary>
    public bool TryTakeDue(double before, out Job job)
    {
        bool due = deadlines.Count > 0 && deadlines.Top.Key < before;
        job = due ? deadlines.Take() : default;
        return due;
    }

    public bool IsWaiting(long id) => waiting.Contains(id);

    /// <summary>False if the job has started.</summary>
    public bool TryGiveUp(long id) => waiting.Remove(id) && gone.Add(id);

    /// <summary>False if the job has given up; it is then forgotten, and the caller drops it.</summary>
    public bool TryStart(long id) => waiting.Remove(id) || !Forget(id);

    public bool Forget(long id) => gone.Remove(id);

    public Impatience Clone()
    {
        var clone = new Impatience { deadlines = deadlines, waiting = [.. waiting], gone = [.. gone] };
        clone.deadlines.Detach();
        return clone;
    }
}

namespace Sojourn.Simulation.Scheduling;

/// <summary>
/// FB on k servers. Groups of equal attained service stand in a list from least to most served. The first ones have a server
/// for each job and run at full speed; the next, the boundary, shares the servers left over; the rest stand still.
/// </summary>
internal sealed class ManyServerFbScheduler : Scheduler
{
    // The list is a ring through this sentinel, which is never caught up with.
    private const int End = 0;

    private JobForest forest = new();
    private Slots<Group> groups = new();
    private IndexedHeap fullSpeed = new();
    private int boundary = End;
    private int spareServers;

    public ManyServerFbScheduler(int servers)
    {
        spareServers = servers;
        groups.Add(new Group { Level = double.PositiveInfinity });
    }

    public override void Admit(in Job job)
    {
        Count++;
        int first = groups[End].Next, added = groups.Add(new Group { Root = forest.Plant(job), Count = 1, Previous = End, Next = first });
        groups[first].Previous = groups[End].Next = added;
        SpeedUp(added, job.Arrival);
    }

    public override void Run(double now, double until)
    {
        double slack = SharingTolerance * until;
        while (Count > 0)
        {
            ShareServers(now);
            ref var shared = ref groups[boundary];
            double rate = boundary == End ? 0 : (double)spareServers / shared.Count;
            double smallest = boundary == End ? double.PositiveInfinity : forest.Smallest(shared.Root).Size, ahead = groups[shared.Next].Level;
            double sharedEvent = rate > 0 ? now + (Math.Min(smallest, ahead) - shared.Level) / rate : double.PositiveInfinity;
            double caughtUp = shared.Previous != End && boundary != End ? now + (shared.Level - (now - groups[shared.Previous].Level)) / (1 - rate) : double.PositiveInfinity;
            double next = Math.Min(fullSpeed.TopKey, Math.Min(sharedEvent, caughtUp));
            double reached = next >= until - slack ? until : Math.Max(now, next);
            shared.Level += rate * (reached - now);
            now = reached;
            if (next > until + slack)
            {
                return;
            }

            // Of events at one instant, departures go first.
            double instant = next * (1 + SharingTolerance);
            if (fullSpeed.TopKey <= instant)
            {
                int group = fullSpeed.Top;
                SlowDown(group, now);
                if (DepartSmallest(group, now))
                {
                    SpeedUp(group, now);
                }
            }
            else if (sharedEvent <= instant && smallest <= ahead)
            {
                DepartSmallest(boundary, now);
            }
            else if (sharedEvent <= next)
            {
                MergeIntoNext(boundary);
            }
            else
            {
                SlowDown(shared.Previous, now);
                MergeIntoNext(shared.Previous);
            }
        }
    }

    public override void Redraw(double now, SizeRedraw redraw)
    {
        bool atFullSpeed = true;
        for (int group = groups[End].Next; group != End; group = groups[group].Next)
        {
            atFullSpeed &= group != boundary;
            if (atFullSpeed)
            {
                SlowDown(group, now);
            }

            groups[group].Root = forest.Redraw(groups[group].Root, groups[group].Level, redraw);
            if (atFullSpeed)
            {
                SpeedUp(group, now);
            }
        }
    }

    protected override void Detach()
    {
        forest.Detach();
        groups.Detach();
        fullSpeed = fullSpeed.Clone();
    }

    private void ShareServers(double now)
    {
        while (spareServers < 0)
        {
            boundary = groups[boundary].Previous;
            SlowDown(boundary, now);
        }

        for (; boundary != End && groups[boundary].Count <= spareServers; boundary = groups[boundary].Next)
        {
            SpeedUp(boundary, now);
        }
    }

    private void SpeedUp(int handle, double now)
    {
        ref var group = ref groups[handle];
        group.Level = now - group.Level;
        spareServers -= group.Count;
        fullSpeed.Add(handle, group.Level + forest.Smallest(group.Root).Size);
    }

    private void SlowDown(int handle, double now)
    {
        ref var group = ref groups[handle];
        group.Level = now - group.Level;
        spareServers += group.Count;
        fullSpeed.Remove(handle);
    }

    // Returns whether the group has jobs left.
    private bool DepartSmallest(int handle, double now)
    {
        ref var group = ref groups[handle];
        ref var job = ref forest.Smallest(group.Root);
        group.Level = job.Size;
        Depart(job, now, SharedWait(job, now));
        group.Root = forest.RemoveSmallest(group.Root);
        if (--group.Count == 0)
        {
            Unlink(handle);
        }

        return group.Count > 0;
    }

    private void MergeIntoNext(int handle)
    {
        ref var next = ref groups[groups[handle].Next];
        next.Root = forest.Join(next.Root, groups[handle].Root);
        next.Count += groups[handle].Count;
        Unlink(handle);
    }

    private void Unlink(int handle)
    {
        var group = groups[handle];
        (groups[group.Previous].Next, groups[group.Next].Previous) = (group.Next, group.Previous);
        boundary = boundary == handle ? group.Next : boundary;
        groups.Free(handle);
    }

    private struct Group
    {
        // The attained service; for a group at full speed, the time at which that was or would have been zero.
        public double Level;
        public int Root;
        public int Count;
        public int Previous;
        public int Next;
    }
}

using System.Runtime.CompilerServices;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Scheduling;

/// <summary>FB on one server: a stack of groups with equal attained service. The top group shares the server until it catches up with the next.</summary>
internal sealed class FbScheduler : Scheduler
{
    private JobForest forest = new();

    // The bottom entry is a sentinel that is never caught up with.
    private Group[] groups = [new Group { Attained = double.PositiveInfinity }, default];
    private int top;

    [MethodImpl(Packs.Hot)]
    public override int Feed(ReadOnlySpan<double> gaps, ReadOnlySpan<double> sizes, int capacity, long firstId, ref double clock) =>
        FeedEach(gaps, sizes, capacity, firstId, ref clock);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Admit(in Job job)
    {
        Count++;
        if (++top == groups.Length)
        {
            Array.Resize(ref groups, 2 * top);
        }

        groups[top] = new Group { Root = forest.Plant(job), Count = 1 };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Run(double now, double until)
    {
        double slack = SharingTolerance * until;
        while (top > 0)
        {
            ref var group = ref groups[top];
            ref var below = ref groups[top - 1];
            ref var smallest = ref forest.Smallest(group.Root);
            double level = double.MinNative(smallest.Size, below.Attained), reached = now + (level - group.Attained) * group.Count;
            if (reached > until + slack)
            {
                group.Attained += (until - now) / group.Count;
                return;
            }

            now = reached >= until - slack ? until : double.MaxNative(now, reached);
            if (smallest.Size > below.Attained)
            {
                below.Root = forest.Join(below.Root, group.Root);
                below.Count += group.Count;
                top--;
                continue;
            }

            Depart(smallest, now, SharedWait(smallest, now));
            (group.Root, group.Attained) = (forest.RemoveSmallest(group.Root), level);
            top -= --group.Count == 0 ? 1 : 0;
        }
    }

    public override void Redraw(double now, SizeRedraw redraw)
    {
        foreach (ref var group in groups.AsSpan(1, top))
        {
            group.Root = forest.Redraw(group.Root, group.Attained, redraw);
        }
    }

    protected override void Detach()
    {
        forest.Detach();
        groups = [.. groups];
    }

    private struct Group
    {
        public double Attained;
        public int Root;
        public int Count;
    }
}

using System.Runtime.CompilerServices;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Scheduling;

/// <summary>Pairing heaps of jobs by size, in one pool. A heap is named by its root, and two are joined in constant time.</summary>
internal struct JobForest()
{
    public const int None = -1;

    private Slots<Node> nodes = new();

    public readonly ref Job Smallest(int root) => ref nodes[root].Job;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Plant(in Job job) => nodes.Add(new Node { Job = job, Child = None, Sibling = None });

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Join(int a, int b)
    {
        int swap = (a ^ b) & -SmallestKey.Precedes(nodes[b].Job, nodes[a].Job), upper = a ^ swap, lower = b ^ swap;
        ref var parent = ref nodes[upper];
        nodes[lower].Sibling = parent.Child;
        parent.Child = lower;
        return upper;
    }

    /// <summary>Removes the smallest job and returns the new root.</summary>
    [MethodImpl(Packs.Hot)]
    public int RemoveSmallest(int root)
    {
        nodes.Free(root);
        int paired = None;
        for (int next = nodes[root].Child; next != None;)
        {
            int first = next, second = nodes[first].Sibling;
            next = second == None ? None : nodes[second].Sibling;
            int joined = second == None ? first : Join(first, second);
            nodes[joined].Sibling = paired;
            paired = joined;
        }

        root = paired;
        for (int next = root == None ? None : nodes[root].Sibling; next != None;)
        {
            int tree = next;
            next = nodes[tree].Sibling;
            root = Join(root, tree);
        }

        return root;
    }

    /// <summary>Gives every job of a heap a fresh size, and returns the new root.</summary>
    public int Redraw(int root, double attained, SizeRedraw redraw)
    {
        int rebuilt = None;
        while (root != None)
        {
            var job = Smallest(root);
            root = RemoveSmallest(root);
            job.Key = job.Size = redraw(attained);
            int planted = Plant(job);
            rebuilt = rebuilt == None ? planted : Join(rebuilt, planted);
        }

        return rebuilt;
    }

    public void Detach() => nodes.Detach();

    private struct Node
    {
        public Job Job;
        public int Child;
        public int Sibling;
    }
}

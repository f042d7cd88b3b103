using System.Runtime.CompilerServices;
using Sojourn.Simulation.Sampling;

namespace Sojourn.Simulation.Scheduling;

/// <summary>What becomes of a job's progress when it loses its server.</summary>
internal readonly record struct Preemption(bool Restarts, Draws? FreshSizes)
{
    public static Preemption Resume => new(false, null);

    public static Preemption Restart => new(true, null);

    public static Preemption RestartWith(Draws freshSizes) => new(true, freshSizes);

    /// <summary>Sets the job's key to the work it will need, and returns the work thrown away.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Apply(ref Job job, double left)
    {
        if (!Restarts)
        {
            job.Key = left;
            return 0;
        }

        double lost = double.MaxNative(0, job.Size - left);
        job.Key = job.Size = FreshSizes is null ? job.Size : FreshSizes.Next();
        return lost;
    }
}

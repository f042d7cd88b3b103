using Sojourn.Simulation.Statistics;

namespace Sojourn.Simulation.Runners;

/// <summary>Advances one replica, or eight in step, and feeds their tallies. A step is a job, or a whole run for a transient figure.</summary>
internal abstract class Runner
{
    public virtual int Replicas => 1;

    /// <summary>Roughly how many plain jobs a step costs. It sizes the work, and so must not depend on the machine.</summary>
    public virtual double StepCost => 1;

    /// <summary>The most jobs that one of the replicas holds in memory beyond its servers.</summary>
    public virtual long Backlog => 0;

    /// <summary>The method, in a few words.</summary>
    public virtual string Description => "plain simulation";

    /// <summary>Sends observations to these tallies from now on. While <paramref name="warmingUp"/> they are only a preview.</summary>
    public abstract void Attach(TallySet tallies, bool warmingUp);

    /// <summary>Takes this many steps on each replica. Only a runner with costly steps needs to watch the budget.</summary>
    public abstract void Advance(int steps, Budget budget);

    /// <summary>How full the replica is now, in jobs or in mean service times: what the warm-up watches.</summary>
    public virtual double Fullness(int replica) => 0;
}

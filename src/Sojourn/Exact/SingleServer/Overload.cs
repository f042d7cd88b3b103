using Sojourn.Numerics;
using Sojourn.Solving;

namespace Sojourn.Exact.SingleServer;

/// <summary>Which jobs still get through when more work arrives than the server can do.</summary>
internal static class Overload
{
    /// <summary>The probability that a job finishes, in the long run.</summary>
    public static Estimate Finish(Discipline discipline, WholeBacklog backlog) => discipline switch
    {
        _ when backlog.Load <= 1 + Stability.CriticalTolerance => new Estimate(1, 0),
        Discipline.Lcfs => Estimate.Relative(1 / backlog.Load),
        Discipline.LcfsResume => Estimate.Relative(backlog.Service.Transform(backlog.Escape), 1e-11),
        Discipline.Sjf or Discipline.Srpt or Discipline.Fb => Estimate.Relative(backlog.Service.Cdf(Cutoff(discipline, backlog)), 1e-10),
        _ => new Estimate(1, 0),
    };

    /// <summary>The load of the work that a job of this size waits for.</summary>
    public static double LoadUpTo(Discipline discipline, Backlog backlog, double size) =>
        backlog.Rate * (discipline == Discipline.Fb ? backlog.Service.TruncatedMoment(1, size) : backlog.Service.MomentBelow(1, size));

    /// <summary>Under SJF and SRPT: the rate of the jobs that are never served, and the loads of order 2 and 3 of those that are.</summary>
    public static (double UnservedRate, double Load2, double Load3) Served(Backlog backlog)
    {
        double cutoff = backlog.Load <= 1 + Stability.CriticalTolerance ? double.PositiveInfinity : Cutoff(Discipline.Sjf, backlog);
        if (double.IsInfinity(cutoff))
        {
            return (0, backlog.Loads[1], backlog.Loads[2]);
        }

        // Of an atom at the cutoff only so many are served as fill the server.
        double surplus = LoadUpTo(Discipline.Sjf, backlog, cutoff) - 1;
        double Load(int order) => backlog.Rate * backlog.Service.MomentBelow(order, cutoff) - surplus * Math.Pow(cutoff, order - 1);
        return (backlog.Rate * backlog.Service.Survival(cutoff) + surplus / cutoff, Load(2), Load(3));
    }

    // The size at which the load passes 1.
    private static double Cutoff(Discipline discipline, Backlog backlog) =>
        Roots.IncreasingFrom(size => LoadUpTo(discipline, backlog, size) - (1 + Stability.CriticalTolerance), 1 / backlog.Rate);
}

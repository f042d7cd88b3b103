namespace Sojourn.Tests.Simulation;

/// <summary>
/// The rules as the manual states them, with no thought for speed: at every instant work out each job's rate afresh, and step
/// to the next moment at which anything could change. Exact arithmetic, and no code in common with the real schedulers.
/// </summary>
internal sealed class PlainSimulator(Discipline discipline, int servers, int? capacity, Func<int> redraw)
{
    private readonly List<PlainJob> present = [];

    /// <summary>The number present and how long it stayed so, in order.</summary>
    public List<(int Count, Fraction Duration)> Occupancy { get; } = [];

    public List<(Fraction Length, int Peak)> BusyPeriods { get; } = [];

    public Fraction Wasted { get; private set; }

    public void Run(IReadOnlyList<PlainJob> jobs)
    {
        Fraction now = jobs[0].Arrival, busySince = now;
        int next = 0, peak = 0;
        void Leave(Predicate<PlainJob> leaves, bool served)
        {
            present.FindAll(leaves).ForEach(job => (job.Left, job.Served) = (now, served));
            if (present.RemoveAll(leaves) > 0 && present.Count == 0)
            {
                BusyPeriods.Add((now - busySince, peak));
                peak = 0;
            }
        }

        while (true)
        {
            Leave(job => job.Rate > 0 && job.Attained == job.Size, served: true);
            for (; next < jobs.Count && jobs[next].Arrival == now; next++)
            {
                busySince = present.Count == 0 ? now : busySince;
                jobs[next].Seen = present.Count;
                present.AddRange(present.Count >= capacity ? [] : [jobs[next]]);
                peak = Math.Max(peak, present.Count);
            }

            AssignServers();
            if (present.Exists(job => job.Rate > 0 && job.Attained == job.Size))
            {
                continue;
            }

            Leave(job => !job.Started && job.Deadline == now, served: false);
            List<Fraction> steps = [.. NextChanges(now), .. jobs.Skip(next).Take(1).Select(job => job.Arrival - now)];
            if (steps.Count == 0)
            {
                return;
            }

            var step = steps.Min();
            Occupancy.Add((present.Count, step));
            present.ForEach(job => job.Attained += job.Rate * step);
            now += step;
        }
    }

    private IEnumerable<Fraction> NextChanges(Fraction now) =>
    [
        .. present.Where(job => job.Rate > 0).Select(job => (job.Size - job.Attained) / job.Rate),
        .. present.Where(job => !job.Started && job.Deadline is not null).Select(job => job.Deadline!.Value - now),
        .. from behind in discipline == Discipline.Fb ? present : []
           from ahead in present
           where ahead.Attained > behind.Attained && behind.Rate > ahead.Rate
           select (ahead.Attained - behind.Attained) / (behind.Rate - ahead.Rate),
    ];

    private void AssignServers()
    {
        // Each group shares the servers that the groups before it leave. The sorts are stable, so ties go to the older job.
        var newestFirst = Enumerable.Reverse(present);
        var groups = discipline switch
        {
            Discipline.Ps => [[.. present]],
            Discipline.Fb => present.GroupBy(job => job.Attained).OrderBy(group => group.Key).Select(group => group.ToArray()),
            Discipline.Fcfs => Singly(present.OrderBy(job => !job.Started)),
            Discipline.Lcfs => Singly(newestFirst.OrderBy(job => !job.Started)),
            Discipline.Sjf => Singly(present.OrderBy(job => !job.Started).ThenBy(job => job.Size)),
            Discipline.Srpt => Singly(present.OrderBy(job => job.Size - job.Attained)),
            _ => Singly(newestFirst),
        };
        Fraction free = servers;
        List<PlainJob> preempted = [];
        foreach (var group in groups.Where(group => group.Length > 0).ToList())
        {
            var rate = free > group.Length ? 1 : free / group.Length;
            free -= rate * group.Length;
            foreach (var job in group)
            {
                preempted.InsertRange(0, job.Rate > 0 && rate == 0 ? [job] : []);
                (job.Rate, job.Started) = (rate, job.Started || rate > 0 || discipline == Discipline.Fb);
            }
        }

        foreach (var job in discipline is Discipline.LcfsRepeatIdentical or Discipline.LcfsRepeatDifferent ? preempted : [])
        {
            Wasted += job.Attained;
            (job.Attained, job.Size) = (0, discipline == Discipline.LcfsRepeatDifferent ? redraw() : job.Size);
        }
    }

    private static IEnumerable<PlainJob[]> Singly(IEnumerable<PlainJob> jobs) => jobs.Select(job => new[] { job });
}

internal sealed class PlainJob(Fraction arrival, Fraction size, Fraction? patience)
{
    public Fraction Arrival => arrival;

    public Fraction? Deadline => arrival + patience;

    public Fraction Size { get; set; } = size;

    public Fraction Attained { get; set; }

    public Fraction Rate { get; set; }

    public bool Started { get; set; }

    public int Seen { get; set; }

    /// <summary>When it left; null if it was refused.</summary>
    public Fraction? Left { get; set; }

    public bool Served { get; set; }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Sojourn.Numerics;

namespace Sojourn.Exact.SingleServer;

/// <summary>
/// The transform of a wait or sojourn time under SJF, SRPT or FB averaged over all sizes, or under SRPT for one. It passes the sizes in
/// ascending order, solving Takács's equation for the jobs that overtake each, and halves panels until they resolve the integrands.
/// </summary>
/// <remarks>The inner loops are optimised at once: a command is over before the runtime would get round to them.</remarks>
internal sealed class SizeSweep(double rate, Law law, Discipline discipline, double? size, CancellationToken cancellationToken)
{
    private const int Order = GaussLegendre.Order, MaxRounds = 80;

    // In sizes summed; two or three seconds.
    private const long MaxWork = 25_000_000;

    private readonly SmallerJobs smaller = new();
    private readonly BusyRoot root = new();
    private readonly HashSet<SizePanel> rough = [];
    private readonly Dictionary<double, List<SizePanel>> panelsByLine = [];
    private readonly Complex[] delays = new Complex[Order], starts = new Complex[Order], values = new Complex[Order];
    private readonly double mean = size is { } x ? Math.Min(x, law.Mean) : law.Mean;

    // The state of one pass.
    private Complex s, delay, preemptions;
    private double position, cap, atLeast, floor;
    private double work;

    /// <summary>The error allowed in each panel, relative to its integral.</summary>
    public required double Tolerance { get; init; }

    /// <summary>The <see cref="TailRates.Summit"/> of the most jobs that ever overtake.</summary>
    public required Func<double> Summit { get; init; }

    /// <summary>Whether the job's own service is included.</summary>
    public bool Served { get; init; }

    /// <summary>Under SJF, all the work, any of which can block.</summary>
    public WholeBacklog? Blocking { get; init; }

    private List<SizePanel> Cover => field ??= SizePanel.Cover(law, 0, size ?? SizePanel.Reach(law));

    private Func<Complex, Complex> Overtaking => field ??= Inflow;

    /// <summary>1 − E e^(−sX).</summary>
    public Complex Complement(Complex argument)
    {
        (s, floor) = (argument, argument.Real < 0 ? -Summit() : argument.Real);
        var panels = panelsByLine.GetValueOrDefault(s.Real, Cover);
        for (int round = 0; round < MaxRounds && smaller.Work + work < MaxWork; round++)
        {
            rough.Clear();
            var result = Pass(panels);
            if (rough.Count == 0)
            {
                return result;
            }

            panelsByLine[s.Real] = panels = SizePanel.Refine(panels, rough.Contains);
        }

        throw new AccuracyException("the integral over job sizes does not converge within its limit on work");
    }

    private Complex Pass(List<SizePanel> panels)
    {
        (delay, preemptions, position) = (0, 0, 0);
        smaller.Restart(s);
        var (atoms, atom, total) = (law.Atoms, 0, Complex.Zero);
        for (int i = 0; i <= panels.Count; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            for (; atom < atoms.Count && (i == panels.Count || atoms.Values[atom] <= panels[i].From) && !(atoms.Values[atom] >= size); atom++)
            {
                total += atoms.Masses[atom] * AtAtom(atoms.Values[atom], atoms.Masses[atom]);
                smaller.AddAtom(atoms.Values[atom], atoms.Masses[atom]);
            }

            if (i < panels.Count && !Cross(panels[i], ref total))
            {
                return total;
            }
        }

        return size is { } x ? AtAtom(x, atoms.MassAt(x)) : total;
    }

    // Adds the panel's jobs to the total. False when the larger ones are dealt with too.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Cross(SizePanel panel, ref Complex total)
    {
        double[] sizes = panel.Sizes;
        for (int j = 0; j < Order; j++)
        {
            smaller.MoveTo(panel, j);

            // In a very narrow panel, as at the top of a bounded law, nodes coincide.
            var guess = j < 2 || sizes[j - 1] == sizes[j - 2] ? delay : delay + (delay - delays[j - 2]) * ((sizes[j] - sizes[j - 1]) / (sizes[j - 1] - sizes[j - 2]));
            starts[j] = UntilStart(sizes[j], 0, panel.Survivals[j], guess, withBlocking: false);
            delays[j] = delay;
        }

        if (Blocking is not null)
        {
            Block(panel, Blocking);
        }

        smaller.MoveTo(panel, Order);
        CheckOscillation(panel, s + delay);
        double surviving = 0;
        for (int j = 0; j < Order && size is null; j++)
        {
            var complement = Finish(starts[j], sizes[j], delays[j], discipline == Discipline.Srpt ? Preemptions(panel, j) : 0);
            surviving = Math.Max(surviving, GaussLegendre.Size([1 - complement]));
            total += values[j] = panel.Masses[j] * complement;
        }

        if (size is null)
        {
            Check(panel, Served ? 1 : rate * mean);
        }

        if (discipline == Discipline.Srpt)
        {
            (preemptions, position) = (Preemptions(panel, Order), panel.To);
            for (int j = 0; j < Order; j++)
            {
                values[j] = delays[j] * panel.Widths[j];
            }

            MarkIf(panel, GaussLegendre.Error(values), GaussLegendre.Size(values), rate * mean);
        }

        // Larger jobs are too rare to count, or take so long that their transform is nil.
        double larger = panel.Survivals[^1];
        bool nil = size is null && (Served || Blocking is null) && panel.Masses[^1] > 0 && surviving < 1e-15;
        total += nil ? law.Survival(panel.To) + law.Atoms.MassAt(panel.To) : 0;
        MarkIf(panel, Complex.IsFinite(delay) ? 0 : 1, 0, 0);
        total = Complex.IsFinite(delay) ? total : Complex.NaN;
        return Complex.IsFinite(total) && !nil && !(size is null && larger * (1 + surviving) < 1e-17 * total.Magnitude);
    }

    private Complex AtAtom(double x, double mass)
    {
        var start = UntilStart(x, mass, law.Survival(x), delay, withBlocking: true);
        (preemptions, position) = (preemptions + (x - position) * delay, x);
        return Finish(start, x, delay, preemptions);
    }

    // The complement for the time until the work ahead is cleared. Jobs of the same size are ahead, but overtake only under FB.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex UntilStart(double x, double tie, double larger, Complex guess, bool withBlocking)
    {
        work += 4;
        (cap, atLeast) = (x, tie + larger);
        delay = root.Solve(Overtaking, s, guess, floor);
        var z = s + delay;
        var cut = discipline == Discipline.Srpt || (discipline == Discipline.Sjf && tie > 0) ? -rate * Elementary.ExpM1(-z * x) : 0;
        var blocking = Blocking is null ? z * rate * (smaller.Mean + atLeast * x) - delay - atLeast * cut : withBlocking ? z * Blocking.Load - Blocking.Inflow(z) : 0;
        return blocking / (s - tie * cut);
    }

    // Under SJF the start needs the transform of the whole law at every root. A panel with little mass needs few digits of it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Block(SizePanel panel, WholeBacklog all)
    {
        for (int j = 0; j < Order; j++)
        {
            values[j] = s + delays[j];
        }

        // Left of the imaginary axis a job's own service multiplies its share.
        double share = panel.Masses.Sum() * (Served ? Math.Exp(Math.Clamp(-s.Real * panel.To, 0, 700)) : 1);
        double tolerance = Elementary.MachineEpsilon * Math.Min(all.Load, rate / values[0].Magnitude) * (4 + 0.5 / share);
        int taken = CurveInterpolation.Fill(z => all.Inflow(z) / z, values, tolerance, starts);
        work += taken * all.InflowCost * (values[0].Real < 0 && all.InflowCost >= 50 ? 10 : 0.5);
        for (int j = 0; j < Order; j++)
        {
            starts[j] = values[j] * (all.Load - starts[j]) / s;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex Inflow(Complex z) => rate * (smaller.Complement(z) - (discipline == Discipline.Fb && atLeast > 0 ? atLeast * Elementary.ExpM1(-z * cap) : 0));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex Finish(Complex start, double x, Complex y, Complex underSrpt)
    {
        var exponent = (Served ? s * x : 0) + discipline switch { Discipline.Fb => y * x, Discipline.Srpt => underSrpt, _ => 0 };
        return Elementary.Either(start, -Elementary.ExpM1(-exponent));
    }

    // The integral of y over the sizes up to a node.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex Preemptions(SizePanel panel, int node)
    {
        var sum = preemptions;
        for (int j = 0; j < Order; j++)
        {
            sum += delays[j] * (panel.Widths[j] * (node < Order ? GaussLegendre.Shares[node][j] : 1));
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CheckOscillation(SizePanel panel, Complex z)
    {
        for (int j = 0; j < Order; j++)
        {
            values[j] = -panel.Masses[j] * Elementary.ExpM1(-z * panel.Sizes[j]);
        }

        Check(panel, 1);
    }

    // The values are mass × (1 − transform). The smaller of the two parts shows the error of the rule.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Check(SizePanel panel, double weight)
    {
        Span<Complex> rest = stackalloc Complex[Order];
        var atOrigin = panel.From == 0 && panel.Masses[0] > 0 && Blocking is not null ? values[0] / panel.Masses[0] : 0;
        double whole = GaussLegendre.Size(values);
        for (int j = 0; j < Order; j++)
        {
            (rest[j], values[j]) = (panel.Masses[j] - values[j], values[j] - atOrigin * panel.Masses[j]);
        }

        MarkIf(panel, GaussLegendre.Error(GaussLegendre.Size(rest) < whole && atOrigin == 0 ? rest : values), whole, weight);
    }

    // Next to the origin an error acts as a slightly different law would, and inversion does not magnify it.
    private void MarkIf(SizePanel panel, double error, double integral, double weight)
    {
        if (error > Tolerance * integral + (panel.From == 0 ? Tolerance / 100 : 1e-16) * weight * Math.Min(1, s.Magnitude * mean) && panel.CanSplit)
        {
            rough.Add(panel);
        }
    }
}

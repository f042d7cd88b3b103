using System.Numerics;
using Sojourn.Numerics;

namespace Sojourn.Exact.SingleServer;

/// <summary>
/// Averages over job sizes of what depends on the smaller jobs. One pass from the smallest size to the largest carries their
/// moments along, so nothing is integrated twice over.
/// </summary>
internal sealed class SizeAverages(double rate, Law law, CancellationToken cancellationToken)
{
    private const int Order = GaussLegendre.Order, MaxRounds = 60, MaxPanels = 40_000;
    private const double Tolerance = 1e-13;

    /// <summary>E f(S). The caller knows that it is finite.</summary>
    public Estimate Mean(Func<SizeState, double> f)
    {
        double least = law.IsDiscrete ? 0 : Math.Max(law.Landmarks[0], 1e-100 * law.Mean);
        return Converge(SizePanel.Cover(law, least, SizePanel.Reach(law)), f, null);
    }

    /// <summary>f at one size.</summary>
    public Estimate At(double size, Func<SizeState, double> f) => Converge(SizePanel.Cover(law, Math.Max(1e-20 * Math.Min(size, law.Mean), Quadrature.Tiny), size), f, size);

    // What lies beyond an end of the panels, where the integrand is a power of x. The indices run from that end inward.
    private static Estimate Beyond(SizePanel panel, ReadOnlySpan<Complex> weighted, double end, int outer, int middle, int inner)
    {
        double[] x = panel.Sizes, perLog = [.. weighted.ToArray().Select((value, j) => value.Real * (x[j] / panel.Widths[j]))];
        double Power(int i, int j) => Math.Log(perLog[j] / perLog[i]) / Math.Abs(Math.Log(x[j] / x[i]));
        double near = Power(outer, middle), far = Power(middle, inner), rest = perLog[outer] * Math.Exp(-near * Math.Abs(Math.Log(x[outer] / end))) / near;
        return perLog[outer] < 1e-280 ? default : near > 0 ? new Estimate(rest, rest * Math.Min(10, 4 * Math.Abs(near - far) / near * (1 + 1 / near))) : new Estimate(0, 1e3 * perLog[outer]);
    }

    private Estimate Converge(List<SizePanel> panels, Func<SizeState, double> f, double? size)
    {
        for (int round = 0; round < MaxRounds && panels.Count < MaxPanels; round++)
        {
            HashSet<SizePanel> rough = [];
            var coarse = Pass(panels, f, size, rough);
            if (rough.Count == 0 || !double.IsFinite(coarse.Value))
            {
                var fine = panels.Count == 0 ? coarse : Pass(SizePanel.Refine(panels, _ => true), f, size, rough);
                return fine + new Estimate(0, double.IsFinite(fine.Value) ? 2 * Math.Abs(fine.Value - coarse.Value) + 1e-13 * fine.Value : 0);
            }

            panels = SizePanel.Refine(panels, rough.Contains);
        }

        throw new AccuracyException("the integral over job sizes does not converge within its limit on work");
    }

    private Estimate Pass(List<SizePanel> panels, Func<SizeState, double> f, double? size, HashSet<SizePanel> rough)
    {
        var (atoms, atom, state, total) = (law.Atoms, 0, default(SizeState), default(Estimate));
        void PassAtoms(double upTo)
        {
            for (; atom < atoms.Count && atoms.Values[atom] <= upTo && !(atoms.Values[atom] >= size); atom++)
            {
                state = MoveTo(state, atoms.Values[atom], atoms.Masses[atom]);
                total += size is null ? Estimate.Relative(atoms.Masses[atom] * f(state), 2e-16 * Math.Sqrt(atoms.Count)) : default;
                (double load, double load2, double load3) = state.Capped(0);
                state = state with { Load = load, Load2 = load2, Load3 = load3 };
            }
        }

        var weighted = new Complex[Order];
        var states = new SizeState[Order];
        foreach (var panel in panels)
        {
            cancellationToken.ThrowIfCancellationRequested();
            PassAtoms(panel.From);
            bool smooth = Cross(panel, ref state, states);
            for (int j = 0; j < Order && size is null; j++)
            {
                weighted[j] = panel.Masses[j] > 0 ? panel.Masses[j] * f(states[j]) : 0;
                total += new Estimate(weighted[j].Real, 0);
            }

            if (panel.CanSplit && (!smooth || GaussLegendre.Error(weighted) > Tolerance * total.Value + 1e-280))
            {
                rough.Add(panel);
            }

            total += panel == panels[0] && !law.Kinks.Contains(panel.From) ? Beyond(panel, weighted, panel.From, 0, Order / 2, Order - 1) : default;
            total += panel == panels[^1] && panel.To < law.Maximum ? Beyond(panel, weighted, panel.To, Order - 1, Order / 2, 0) : default;
        }

        PassAtoms(double.PositiveInfinity);
        return size is { } x ? new Estimate(f(MoveTo(state, x, atoms.MassAt(x))), 0) : total;
    }

    // Over sizes that no job has.
    private SizeState MoveTo(SizeState state, double size, double mass) => state with
    {
        Size = size,
        TieRate = rate * mass,
        LargerRate = rate * law.Survival(size),
        Preemptions = state.Preemptions.Plus(WaitParts.Interruptions((size - state.Size, 0), state.Load, state.Load2)),
    };

    // Fills in the states at the nodes, moves the state to the panel's end, and says whether the rule is fine enough for that.
    private bool Cross(SizePanel panel, ref SizeState state, SizeState[] states)
    {
        bool smooth = true;
        double[] Accumulate(double start, Func<int, double> weighted)
        {
            Span<Complex> terms = stackalloc Complex[Order];
            double[] values = new double[Order], sums = new double[Order + 1];
            for (int j = 0; j < Order; j++)
            {
                terms[j] = values[j] = weighted(j);
            }

            for (int i = 0; i <= Order; i++)
            {
                sums[i] = start + (i < Order ? Matrix.Dot(GaussLegendre.Shares[i], values) : values.Sum());
            }

            smooth &= !(GaussLegendre.Error(terms) > Tolerance * sums[Order] + 1e-280);
            return sums;
        }

        state = MoveTo(state, panel.From, 0);
        double[] x = panel.Sizes, masses = panel.Masses;
        double[] load = Accumulate(state.Load, j => rate * masses[j] * x[j]);
        double[] load2 = Accumulate(state.Load2, j => rate * masses[j] * x[j] * x[j]);
        double[] load3 = Accumulate(state.Load3, j => rate * masses[j] * x[j] * x[j] * x[j]);
        double[] mean = Accumulate(state.Preemptions.Mean, j => WaitParts.Interruptions((panel.Widths[j], 0), load[j], load2[j]).Mean);
        double[] variance = Accumulate(state.Preemptions.Variance, j => WaitParts.Interruptions((panel.Widths[j], 0), load[j], load2[j]).Variance);
        for (int j = 0; j < Order; j++)
        {
            states[j] = new SizeState(x[j], 0, rate * panel.Survivals[j], load[j], load2[j], load3[j], (mean[j], variance[j]));
        }

        state = new SizeState(panel.To, 0, 0, load[Order], load2[Order], load3[Order], (mean[Order], variance[Order]));
        return smooth;
    }
}

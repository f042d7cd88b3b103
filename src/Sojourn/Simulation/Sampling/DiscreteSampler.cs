using System.Runtime.CompilerServices;
using Sojourn.Laws;
using Sojourn.Numerics.Simd;

namespace Sojourn.Simulation.Sampling;

/// <summary>Looks a draw up in equal cells of probability. The few cells that two values share fall back to a search.</summary>
internal sealed class DiscreteSampler : Sampler
{
    private readonly Law law;
    private readonly double[] cells;

    public DiscreteSampler(Law law)
    {
        this.law = law;
        var atoms = law.Atoms;
        bool oneCellPerSample = law is EmpiricalLaw;
        cells = new double[(law as EmpiricalLaw)?.SampleCount ?? (int)Math.Clamp(128L * atoms.Count, 1024, 1 << 20)];
        Array.Fill(cells, double.NaN);
        double from = 0;
        for (int i = atoms.Count - 1; i >= 0; i--)
        {
            double to = i == 0 ? cells.Length : from + atoms.Masses[i] * cells.Length;
            to = oneCellPerSample ? Math.Round(to) : Math.Min(to, cells.Length);
            int first = (int)Math.Ceiling(from);
            cells.AsSpan(first, Math.Max(0, (int)to - first)).Fill(atoms.Values[i]);
            from = to;
        }
    }

    [MethodImpl(Packs.Hot)]
    public override void Transform(Span<double> block)
    {
        double[] table = cells;
        double count = table.Length;
        foreach (ref double uniform in block)
        {
            double value = table[double.ConvertToIntegerNative<int>(uniform * count)];
            uniform = double.IsNaN(value) ? At(uniform) : value;
        }
    }

    public override double At(double uniform) => law.UpperQuantile(uniform);
}

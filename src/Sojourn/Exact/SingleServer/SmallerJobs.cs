using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sojourn.Numerics;

namespace Sojourn.Exact.SingleServer;

/// <summary>
/// E[1 − e^(−zS); S &lt; x], for an x that only grows and a z that drifts. It is kept as a Taylor series in z, so that a value
/// costs the same however many sizes lie below; the series is summed afresh only when z leaves its reach.
/// </summary>
internal sealed class SmallerJobs
{
    private const int Order = GaussLegendre.Order;

    // A series is the value at the centre, this many coefficients, and then a bound on the next one and E[S; S < x].
    private const int Powers = 14, Width = Powers + 2;

    private readonly List<(double Size, double Mass)> passed = [];
    private readonly Complex[] ofPassed = new Complex[Width], current = new Complex[Width], ofNodes = new Complex[Order * Width];
    private SizePanel? panel;
    private int node;
    private double reached, unit;
    private Complex centre;

    /// <summary>How many sizes have been summed so far, as a measure of work.</summary>
    public long Work { get; private set; }

    /// <summary>E[S; S &lt; x].</summary>
    public double Mean => current[Width - 1].Imaginary;

    /// <summary>Goes back to x = 0.</summary>
    public void Restart(Complex z)
    {
        passed.Clear();
        (panel, reached, unit) = (null, 0, z.Magnitude);
        Recentre(z);
    }

    public void AddAtom(double size, double mass)
    {
        passed.Add((size, mass));
        Add(ofPassed, size, mass);
        ofPassed.CopyTo(current, 0);
        reached = size;
    }

    /// <summary>Moves x to a node of a panel, or with <see cref="GaussLegendre.Order"/> for the node, past the panel.</summary>
    public void MoveTo(SizePanel next, int index)
    {
        (node, reached) = (index, next.To);
        if (next != panel)
        {
            panel = next;
            ExpandNodes();
        }

        Gather();
        if (index == Order)
        {
            passed.AddRange(next.Sizes.Zip(next.Masses));
            current.CopyTo(ofPassed, 0);
            panel = null;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Complex Complement(Complex z)
    {
        // The last power is the fifteenth. A step to the left must not bring back sizes that were damped out of sight.
        var step = (centre - z) / unit;
        double squared = step.Real * step.Real + step.Imaginary * step.Imaginary, cubed = squared * Math.Sqrt(squared), twelfth = cubed * cubed * cubed * cubed;
        double allowed = 1e-15 * Math.Min(1 + Math.Abs(current[0].Real), (Math.Abs(z.Real) + Math.Abs(z.Imaginary)) * Math.Abs(Mean));
        if (!(Math.Abs(current[Width - 1].Real) * twelfth * cubed <= allowed) || (centre.Real - z.Real - Math.Max(centre.Real, 0) / 2) * reached > 2)
        {
            Recentre(z);
            return current[0];
        }

        Complex sum = 0;
        for (int k = Powers; k > 0; k--)
        {
            sum = (sum + current[k]) * step;
        }

        return current[0] - sum;
    }

    private void Recentre(Complex z)
    {
        centre = z;
        Array.Clear(ofPassed);
        foreach (var (size, mass) in CollectionsMarshal.AsSpan(passed))
        {
            Add(ofPassed, size, mass);
        }

        ExpandNodes();
        Gather();
    }

    private void ExpandNodes()
    {
        Array.Clear(ofNodes);
        for (int j = 0; j < Order && panel is not null; j++)
        {
            Add(ofNodes.AsSpan(j * Width, Width), panel.Sizes[j], panel.Masses[j]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather()
    {
        ofPassed.CopyTo(current, 0);
        var sum = MemoryMarshal.Cast<Complex, Vector<double>>(current.AsSpan());
        var nodes = MemoryMarshal.Cast<Complex, Vector<double>>(ofNodes.AsSpan());
        for (int j = 0; j < Order && panel is not null; j++)
        {
            double share = node < Order ? GaussLegendre.Shares[node][j] : 1;
            var terms = nodes.Slice(j * sum.Length, sum.Length);
            for (int k = 0; k < sum.Length; k++)
            {
                sum[k] += share * terms[k];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Span<Complex> series, double size, double mass)
    {
        Work++;
        double bound = 0, scaled = size * unit;
        if (centre.Real * size > 200 || mass == 0)
        {
            series[0] += mass;
        }
        else
        {
            // Subtracting 1 would lose the digits of a small exponential, and adding it those of a small argument.
            var (sin, cos) = Math.SinCos(centre.Imaginary * size / 2);
            double grown = Math.Exp(-centre.Real * size), excess = Math.Abs(centre.Real * size) > 0.5 ? grown - 1 : Elementary.ExpM1(-centre.Real * size);
            var term = mass * grown * new Complex(1 - 2 * sin * sin, -2 * sin * cos);
            series[0] += new Complex(mass * (2 * sin * sin * grown - excess), -term.Imaginary);
            double power = 1;
            for (int k = 1; k <= Powers; k++)
            {
                power *= scaled / k;
                series[k] += term * power;
            }

            bound = mass * grown * power * scaled / (Powers + 1);
        }

        series[Width - 1] += new Complex(bound, mass * size);
    }
}

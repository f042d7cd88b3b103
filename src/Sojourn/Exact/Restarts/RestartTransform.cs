using System.Numerics;
using Sojourn.Models;
using Sojourn.Numerics;

namespace Sojourn.Exact.Restarts;

/// <summary>
/// The transform of a <see cref="RestartTime"/>. With u = s + λ, β the transform of a batch's busy period and w = 1 − λβ/u, a job
/// of size x that keeps it has the transform e^(−ux) / (e^(−ux) + w(1 − e^(−ux))). Redrawing puts the mean of e^(−ux) in its place.
/// </summary>
internal sealed class RestartTransform(RestartTime time, CancellationToken cancellationToken)
{
    private const double Noise = 3e-15;

    private readonly double rate = time.Rate;
    private readonly Law service = time.Service;

    private bool Redraws => time.Tree.Redraws;

    // Panels short enough for e^(−ux) at the low frequencies that use them, and for a pole just past the longest job.
    private (double Size, double Weight)[] Nodes => field ??=
    [
        .. new SizeRule(service, [.. SizeRule.GeometricSteps(0.5 / rate, 48 / rate, 3, 0.75 / rate), .. Enumerable.Range(1, 10).Select(j => service.Maximum * (1 - Math.ScaleB(1, -j)))])
            .Nodes(SizeRule.Fine).Select(node => (node.Size, Math.Exp(node.LogWeight))),
    ];

    /// <summary>One minus the transform, and its absolute error.</summary>
    /// <param name="s">A point with Re s &gt; −λ, right of every singularity.</param>
    /// <param name="radius">A bound on the modulus of a job's transform there, which singles out the right root.</param>
    public (Complex Value, double Error) Complement(Complex s, double radius)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var point = new Point(this, s);
        var (job, conditioning) = Solve(point, radius);
        var batch = time.Batch.GeneratingComplement(job);
        var value = time.Quantity == Quantity.Busy ? batch : Own(point, job, point.Share(batch));
        bool subtracts = point.Subtracted || time.Quantity == Quantity.Wait || !time.Batch.IsSingle;
        if (time.Quantity != Quantity.Busy && !time.Batch.IsSingle)
        {
            value = 1 - batch / (time.Batch.Mean * job) * (1 - value);
        }

        return (value, Noise * conditioning * (value.Magnitude + (subtracts ? 1 : 0)));
    }

    /// <summary>E e^(θD), for the time D from a job's first start to its end, and θ below λ and the decay rate.</summary>
    public double JobMoment(double theta) => 1 - Solve(new Point(this, -theta), double.PositiveInfinity).Job.Real;

    private static Complex Kept(Complex w, Complex quiet, Complex interrupted) => w * interrupted / (quiet + w * interrupted);

    // The complement for a job from its first start on.
    private Complex Own(Point point, Complex job, Complex w)
    {
        bool waitOnly = time.Quantity == Quantity.Wait, redraws = time.Tree.Redraws;
        var fresh = !waitOnly ? job : redraws ? 1 - service.Transform(rate) / (point.Quiet(1) + w * point.Interrupted) : point.KeptWait(w);
        if (time.Size is not { } size)
        {
            return fresh;
        }

        Complex quiet = Complex.Exp(-point.U * size), interrupted = -Elementary.ExpM1(-point.U * size);
        return (redraws, waitOnly) switch
        {
            (true, false) => interrupted * (w + (1 - w) * fresh),
            (true, true) => -Elementary.ExpM1(-rate * size) - (1 - w) * interrupted * (1 - fresh),
            (false, false) => Kept(w, quiet, interrupted),
            (false, true) => 1 - Math.Exp(-rate * size) / (quiet + w * interrupted),
        };
    }

    // The secant method, with a plain step of the contraction wherever it would leave the disc.
    private (Complex Job, double Conditioning) Solve(Point point, double radius)
    {
        Complex Residual(Complex job) => point.Job(point.Share(time.Batch.GeneratingComplement(job))) - job;
        Complex before = 1, atBefore = Residual(before), job = before + atBefore;
        double conditioning = 1;
        for (int step = 0; step < 300; step++)
        {
            var residual = Residual(job);
            double size = job.Magnitude + (point.Subtracted ? 1 : 0);
            if (residual.Magnitude <= 4e-16 * size || (residual.Magnitude <= 4e-15 * size && residual.Magnitude >= atBefore.Magnitude / 2))
            {
                return (job + residual, conditioning);
            }

            var gain = (before - job) / (residual - atBefore);
            conditioning = atBefore.Magnitude > 1e-12 * size ? Math.Max(1, gain.Magnitude) : conditioning;
            var next = job + gain * residual;
            (before, atBefore, job) = (job, residual, (1 - next).Magnitude <= radius ? next : job + residual);
        }

        throw new AccuracyException("the fixed point of the sojourn time's transform does not settle");
    }

    // What the iteration at one s shares.
    private sealed class Point(RestartTransform owner, Complex s)
    {
        private readonly List<Complex> multiples = [];
        private Complex? interrupted;

        public Complex U => s + owner.rate;

        /// <summary>Whether a complement was found by subtraction, and so has only an absolute accuracy.</summary>
        public bool Subtracted { get; private set; }

        public Complex Interrupted => interrupted ??= owner.service.TransformComplement(U);

        private (Complex Quiet, Complex Interrupted)[] Tries => field ??=
            [.. owner.Nodes.Select(node => (U * node.Size).Real > 700 ? (0, 1) : Elementary.ExpM1(-U * node.Size) is var change && change.Magnitude < 0.5 ? (1 + change, -change) : (Complex.Exp(-U * node.Size), -change))];

        public Complex Share(Complex batchComplement) => (s + owner.rate * batchComplement) / U;

        /// <summary>E e^(−k·u·S).</summary>
        public Complex Quiet(int k)
        {
            while (multiples.Count < k)
            {
                multiples.Add(owner.Redraws ? 1 - Interrupted : owner.service.Transform((multiples.Count + 1) * U));
            }

            return multiples[k - 1];
        }

        /// <summary>The complement for a job of random size.</summary>
        public Complex Job(Complex w) =>
            owner.Redraws ? Kept(w, Quiet(1), Interrupted)
            : UsesSeries ? 1 - Series(w, k => Quiet(k + 1))
            : Average(i => Kept(w, Tries[i].Quiet, Tries[i].Interrupted));

        public Complex KeptWait(Complex w) => UsesSeries
            ? 1 - Series(w, k => owner.service.Transform(owner.rate + k * U))
            : Average(i => Tries[i].Quiet + w * Tries[i].Interrupted is var below && below == 0 ? 1 : 1 - Math.Exp(-owner.rate * owner.Nodes[i].Size) / below);

        // At high frequencies no fixed rule could follow e^(−ux), but powers of (w − 1)/w fall quickly.
        private bool UsesSeries => !owner.service.IsDiscrete && U.Magnitude > 4 * owner.rate;

        private Complex Series(Complex w, Func<int, Complex> coefficient)
        {
            Subtracted = true;
            Complex sum = 0, power = 1 / w, ratio = (w - 1) / w;
            for (int k = 0; power.Magnitude > 1e-17; k++, power *= ratio)
            {
                sum += k < 200 ? power * coefficient(k) : throw new AccuracyException("the series for the sojourn time's transform does not settle");
            }

            return sum;
        }

        private Complex Average(Func<int, Complex> at)
        {
            CompensatedSum real = default, imaginary = default;
            var nodes = owner.Nodes;
            for (int i = 0; i < nodes.Length; i++)
            {
                var term = nodes[i].Weight * at(i);
                real.Add(term.Real);
                imaginary.Add(term.Imaginary);
            }

            return new Complex(real.Value, imaginary.Value);
        }
    }
}

using Sojourn.Numerics;

namespace Sojourn.Tests.Bounds;

/// <summary>The closed forms of GI/M/1 with a mean service time of 1, in terms of the root of σ = E e^(−(1 − σ)T).</summary>
internal sealed class GiM1(Law gaps)
{
    private readonly double decay = Roots.Increasing(s => s - gaps.TransformComplement(s), 1e-9, 1);

    public QueueModel Model => new(Arrivals.Renewal(gaps), Law.Exponential(1));

    public Dictionary<string, double> Figures
    {
        get
        {
            double sigma = 1 - decay, load = 1 / gaps.Mean;
            return new()
            {
                ["wait.mean"] = sigma / decay,
                ["wait.p99"] = Math.Max(0, Math.Log(sigma / 0.01) / decay),
                ["wait.tail(0)"] = sigma,
                ["wait.tail(3)"] = sigma * Math.Exp(-3 * decay),
                ["sojourn.mean"] = 1 / decay,
                ["sojourn.p50"] = Math.Log(2) / decay,
                ["sojourn.tail(4)"] = Math.Exp(-4 * decay),
                ["virtual-wait.mean"] = load / decay,
                ["virtual-wait.p99"] = Math.Max(0, Math.Log(load / 0.01) / decay),
                ["virtual-wait.tail(2)"] = load * Math.Exp(-2 * decay),
                ["jobs.mean"] = load / decay,
                ["jobs.tail(0)"] = load,
                ["jobs.tail(3)"] = load * Math.Pow(sigma, 3),
                ["jobs.p99"] = Math.Ceiling(Math.Log(0.01 / load) / Math.Log(sigma)),
                ["waiting.mean"] = load * sigma / decay,
                ["waiting.tail(1)"] = load * sigma * sigma,
            };
        }
    }
}

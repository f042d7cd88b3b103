using Sojourn.Numerics;

namespace Sojourn.Orders;

/// <summary>A signed sum kept as the logarithms of its two sides, with bounds on each, so that it has a sign far below the smallest double.</summary>
internal sealed class Balance
{
    private LogRange plus = LogRange.Empty, minus = LogRange.Empty;

    /// <summary>0 where rounding could explain the difference.</summary>
    public int Sign => plus.Low > minus.High ? 1 : minus.Low > plus.High ? -1 : 0;

    /// <summary>ln of the positive side ÷ the negative side.</summary>
    public double Gap => plus.Middle == minus.Middle ? 0 : plus.Middle - minus.Middle;

    /// <summary>ln of the absolute value of the sum.</summary>
    public double LogSize => Math.Max(plus.Middle, minus.Middle) + Math.Log(-Elementary.ExpM1(-Math.Abs(Gap)));

    /// <summary>Adds weight·e^log, where log is known to ±noise and, beyond that, the term to a share of ±blur.</summary>
    public void Add(double weight, double log, double noise, double blur = 0)
    {
        if (log > double.NegativeInfinity)
        {
            Add(weight, new LogRange(log - noise + Math.Log(Math.Max(0, 1 - blur)), log, log + noise + Math.Log(1 + blur)));
        }
    }

    /// <summary>Adds weight times something between 0 and e^log.</summary>
    public void AddAtMost(double weight, double log) => Add(weight, LogRange.Empty with { High = log });

    private void Add(double weight, LogRange term)
    {
        ref var side = ref weight > 0 ? ref plus : ref minus;
        double log = Math.Log(Math.Abs(weight));
        side = new LogRange(Elementary.LogAddExp(side.Low, log + term.Low), Elementary.LogAddExp(side.Middle, log + term.Middle), Elementary.LogAddExp(side.High, log + term.High));
    }

    private readonly record struct LogRange(double Low, double Middle, double High)
    {
        public static readonly LogRange Empty = new(double.NegativeInfinity, double.NegativeInfinity, double.NegativeInfinity);
    }
}

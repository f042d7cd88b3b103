using System.Numerics;
using Sojourn.Laws;
using Sojourn.Orders;
using static Sojourn.OrderVerdict;

namespace Sojourn.Tests.Orders;

/// <summary>Verdicts on random pairs, against the definitions evaluated by brute force.</summary>
public class OrderPropertyTests
{
    // Well above the error of plain quadrature and subtraction, which is all that the brute force uses.
    private const double BruteForceError = 1e-9;

    /// <summary>Few distinct parameters, so that equal means, shared parts and equal tails are common.</summary>
    internal static Law RandomLaw(Random random, double mean, bool mayMix = true)
    {
        double Pick(params double[] values) => values[random.Next(values.Length)];
        return random.Next(mayMix ? 14 : 11) switch
        {
            0 => Law.Exponential(mean),
            1 => Law.Deterministic(mean),
            2 when Pick(0.1, 0.5, 1) is var spread => Law.Uniform(mean * (1 - spread), mean * (1 + spread)),
            3 => Law.Gamma(Pick(0.3, 0.9, 2, 5, 40), mean),
            4 => Law.Weibull(Pick(0.5, 0.9, 1.5, 4), mean),
            5 => Law.LogNormal(mean, Pick(0.1, 0.5, 1, 3)),
            6 when Pick(1.5, 2.5, 8) is var shape => Law.Lomax(shape, mean * (shape - 1)),
            7 => ParetoLaw.WithMean(Pick(1.5, 2.5, 8), mean, mean * Pick(5, 1e3)),
            8 when Pick(1.5, 2.5, 8) is var shape => Law.Pareto(shape, mean * (shape - 1) / shape),
            9 => Law.InverseGaussian(mean, mean * Pick(0.3, 1, 10)),
            10 when Law.PhaseType([0.75, 0.25, 0], [[-3, Pick(1, 3), 0], [Pick(0, 1), -4, 2], [0, Pick(0, 0.5), -Pick(1, 3)]]) is var chain => chain.Scaled(mean / chain.Mean),
            11 => Law.HyperExponential(mean, Pick(2, 10)),
            12 => Law.Discrete([mean * 0.5, mean, mean * 2.5], [0.6, 0.2, 0.2]),
            _ => Law.Mixture([0.75, 0.25], [RandomLaw(random, mean / 3, mayMix: false), RandomLaw(random, mean * 3, mayMix: false)]),
        };
    }

    [Fact]
    public void VerdictsOnRandomLawsAgreeWithTheDefinitions()
    {
        var random = new Random(6);
        for (int trial = 0; trial < 50; trial++)
        {
            Law x = RandomLaw(random, 1), y = RandomLaw(random, random.Next(4) switch { 0 => 1.2, 1 => 5, _ => 1 });
            var comparison = LawComparison.Of(x, y, TestContext.Current.CancellationToken);
            Assert.False(LawComparisonTests.Verdicts(comparison).Contains('?'), $"{x} and {y}: {LawComparisonTests.Verdicts(comparison)}");
            AssertDefinitions(x, y, comparison);
            AssertImplications(x, y);
        }
    }

    [Fact]
    public void VerdictsOnDiceAgreeWithIntegerArithmetic()
    {
        var random = new Random(7);
        for (int trial = 0; trial < 300; trial++)
        {
            int[] Die() => [.. Enumerable.Range(0, 5).Select(_ => random.Next(6))];
            int[] x = Die(), y = Die();
            OrderVerdict By(Func<int, int, BigInteger> f, int points) => Enumerable.Range(0, points)
                .Select(t => y.Zip(x).Aggregate(BigInteger.Zero, (sum, faces) => sum + f(faces.First, t) - f(faces.Second, t)).Sign).ToList() is var signs && signs.Contains(1)
                ? signs.Contains(-1) ? Neither : XSmaller
                : signs.Contains(-1) ? YSmaller : Equal;

            // With z = e^(−s) = t/200 the transforms are polynomials; their coefficients are too small for roots closer than that.
            var stopLoss = By((face, t) => Math.Max(face - t, 0), 7);
            OrderVerdict[] expected =
            [
                By((face, t) => face > t ? 1 : 0, 7), x.Sum() == y.Sum() ? stopLoss : Neither, stopLoss, By((face, t) => Math.Min(face, t), 7),
                By((face, t) => -BigInteger.Pow(t, face) * BigInteger.Pow(200, 5 - face), 200),
            ];
            Law Scaled(int[] die) => Law.Empirical(die.Select(face => face * 0.1));
            var found = LawComparisonTests.Findings(LawComparison.Of(Scaled(x), Scaled(y), TestContext.Current.CancellationToken)).Select(finding => finding.Holds).ToArray();
            Assert.True(expected.SequenceEqual(found), $"{string.Concat(x)} and {string.Concat(y)}: {string.Join(' ', found)}, not {string.Join(' ', expected)}");
        }
    }

    [Theory]
    [MemberData(nameof(Laws.LawCatalog.Specs), MemberType = typeof(Laws.LawCatalog))]
    public void ALawEqualsItselfLiesBelowItsStretchAndSpreadsItsMean(string spec)
    {
        var law = Laws.LawCatalog.Parse(spec);
        LawPair With(Law other) => new(law, other, TestContext.Current.CancellationToken);
        Assert.Equal(Equal, With(law.Scaled(3).Scaled(1 / 3.0)).Usual.Holds);
        Assert.Equal(law.Mean == 0 ? Equal : XSmaller, With(law.Scaled(1.001)).Usual.Holds);
        if (double.IsFinite(law.Mean))
        {
            Assert.Equal(law.IsDeterministic ? Equal : YSmaller, With(Law.Deterministic(law.Mean)).Convex.Holds);
        }
    }

    internal static void AssertDefinitions(Law x, Law y, LawComparison comparison)
    {
        double[] times = [.. Enumerable.Range(-60, 140).Select(i => Math.Pow(1.12, i))];
        void Check(OrderFinding finding, Func<Law, double, double> of, IEnumerable<double> points)
        {
            double Difference(double t) => of(y, t) - of(x, t);
            string pair = $"{x} and {y}: {finding}";
            Assert.True(finding.Holds is not (XSmaller or Equal) || points.All(t => Difference(t) > -BruteForceError), pair);
            Assert.True(finding.Holds is not (YSmaller or Equal) || points.All(t => Difference(t) < BruteForceError), pair);
            Assert.True(finding.Witnesses.Y is not { } up || Difference(up) > -BruteForceError, pair);
            Assert.True(finding.Witnesses.X is not { } down || Difference(down) < BruteForceError, pair);
        }

        Check(comparison.Usual, (law, t) => law.Survival(t), times);
        Check(comparison.IncreasingConvex, (law, t) => law.Expect(s => s - t, from: t).Value, times.Where((_, i) => i % 4 == 0));
        Check(comparison.IncreasingConcave, (law, t) => law.TruncatedMoment(1, t), times.Where((_, i) => i % 4 == 0));
        Check(comparison.Laplace, (law, s) => -law.Transform(s), times.Where((_, i) => i % 4 == 0));
    }

    // The product takes a weaker order from a stronger one, so here the Laplace order is also decided on its own.
    private static void AssertImplications(Law x, Law y)
    {
        var token = TestContext.Current.CancellationToken;
        var (pair, difference) = (new LawPair(x, y, token), new LawDifference(x, y));
        if (pair.Convex.Holds is XSmaller or YSmaller)
        {
            Assert.Equal(pair.Convex.Holds == XSmaller ? YSmaller : XSmaller, pair.IncreasingConcave.Holds);
            Assert.True(pair.Convex.Holds == XSmaller ? x.Variance <= y.Variance : y.Variance <= x.Variance);
        }

        if (pair.Usual.Holds == Neither && pair.IncreasingConcave.Holds is XSmaller or YSmaller)
        {
            Assert.Contains(LaplaceOrder.Decide(difference, new Crossings(difference, token), token).Holds, new[] { pair.IncreasingConcave.Holds, Undecided });
        }
    }
}

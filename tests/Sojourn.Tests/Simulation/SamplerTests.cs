using Sojourn.Numerics.Simd;
using Sojourn.Simulation.Sampling;
using Sojourn.Tests.Laws;

namespace Sojourn.Tests.Simulation;

public class SamplerTests
{
    public static TheoryData<string> Specs => LawCatalog.Specs;

    [Theory, MemberData(nameof(Specs))]
    public void DrawsFitTheLaw(string spec)
    {
        const int count = 20_000;
        var law = LawCatalog.Parse(spec);
        double[] draws = new double[count];
        new Draws(law, new StreamKey(1, 0).Open(Use.Sizes)).Fill(draws);
        double distance = Enumerable.Range(1, 99).Select(i => law.Quantile(i / 100.0)).Max(x => Math.Abs(draws.Count(draw => draw <= x) / (double)count - law.Cdf(x)));

        // Kolmogorov's 99.9% point.
        Assert.InRange(distance, 0, 1.95 / Math.Sqrt(count));
    }

    [Theory, MemberData(nameof(Specs))]
    public void EachDrawIsTheQuantileOfItsUniformEvenFarOut(string spec)
    {
        var law = LawCatalog.Parse(spec);
        var random = new Random(2);
        double[] uniforms = [.. Enumerable.Range(0, 400).Select(i => Math.Pow(2, -1 - 25 * Math.Pow(random.NextDouble(), 2))).Select((tail, i) => i % 2 == 0 ? tail : 1 - tail)];
        double[] draws = [.. uniforms];
        Sampler.For(law).Transform(draws);
        foreach (var (uniform, draw) in uniforms.Zip(draws))
        {
            // A piece is checked at its middle only, so twice the tolerance allows for the rest of it.
            double slack = 2 * QuantileTable.Tolerance, shift = slack * Math.Min(uniform, 1 - uniform);
            Assert.InRange(draw, law.UpperQuantile(uniform + shift) * (1 - slack) - 1e-289, law.UpperQuantile(uniform - shift) * (1 + slack) + 1e-289);
            Close.Relative(draw, Sampler.For(law).At(uniform), 1e-9);
        }
    }

    [Fact]
    public void TheGeneratorIsXoshiro256PlusPlusInEveryLaneAtEveryWidth()
    {
        double[] Run<T>()
            where T : struct, IPack<T>
        {
            double[] block = new double[800];
            new StreamKey(7, 3).Open(Use.Gaps).Run<T>(block);
            return block;
        }

        Assert.Equal(Run<Pack512>(), Run<Pack256>());
        Assert.Equal(Run<Pack512>(), Run<Pack128>());
        ulong[] state = new StreamKey(7, 3).Open(Use.Gaps).State.ToArray();
        var (a, b, c, d) = (state[5], state[13], state[21], state[29]);
        foreach (double uniform in Run<Pack512>().Where((_, i) => i % 8 == 5))
        {
            Assert.Equal((((ulong.RotateLeft(a + d, 23) + a) >> 12) + 0.5) / (1L << 52), uniform);
            (a, b, c, d) = (a ^ d ^ b, b ^ c ^ a, c ^ a ^ (b << 17), ulong.RotateLeft(d ^ b, 45));
        }
    }

    [Fact]
    public void NeighbouringSeedsAndReplicasAreUncorrelated()
    {
        const int count = 40_000;
        double[][] streams = [.. new StreamKey[] { new(1, 0), new(2, 0), new(1, 1), new(2, 1), new(1, 0, 1) }.Select(key =>
        {
            double[] block = new double[count];
            key.Open(Use.Gaps).Fill(block);
            return block;
        })];
        for (int i = 0; i < streams.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                Assert.InRange(12 * streams[i].Zip(streams[j], (x, y) => (x - 0.5) * (y - 0.5)).Average(), -4 / Math.Sqrt(count), 4 / Math.Sqrt(count));
            }
        }
    }

    [Fact]
    public void TheVectorLogarithmIsWithinThreeUlpsAndTheSameAtEveryWidth()
    {
        var random = new Random(1);
        double[] narrow = new double[2], wide = new double[8];
        for (int i = 0; i < 20_000; i++)
        {
            double x = i % 2 == 0 ? 1 - Math.Pow(random.NextDouble(), 4) : Math.Exp(-700 * random.NextDouble());
            Packs.Log(Pack128.Of(x)).Store(ref narrow[0], 0);
            Packs.Log(Pack512.Of(x)).Store(ref wide[0], 0);
            Close.Relative(Math.Log(x), wide[7], 6.7e-16);
            Assert.Equal(narrow[0], wide[7]);
        }
    }
}

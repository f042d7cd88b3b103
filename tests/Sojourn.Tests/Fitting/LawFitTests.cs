using Sojourn.Laws;

namespace Sojourn.Tests.Fitting;

public class LawFitTests
{
    private static SeriesFit Fit(double[] durations, string? family = null, int? phases = null, int threads = 1) => TraceFit.Of(
        Trace.FromGaps(durations.Select(_ => 1.0), durations), new FitOptions { Family = family, Phases = phases, Threads = threads }, TestContext.Current.CancellationToken).Service!;

    private static double MeanLogDensity(Law law, double[] data) => data.Average(x => Math.Log(law.Density(x)));

    [Theory]
    [InlineData("exp", "exp(mean={0})", 3e-7, 0)]
    [InlineData("gamma", "gamma(shape={0},mean={1})", 0.4, 20)]
    [InlineData("gamma", "gamma(shape={0},mean={1})", 300.5, 1e-3)]
    [InlineData("lognormal", "lognormal(mean={0},cv={1})", 0.02, 3)]
    [InlineData("weibull", "weibull(shape={0},mean={1})", 0.5, 1e5)]
    [InlineData("weibull", "weibull(shape={0},mean={1})", 40, 1)]
    [InlineData("invgauss", "invgauss(mean={0},shape={1})", 2, 0.5)]
    [InlineData("lomax", "lomax(shape={0},scale={1})", 1.5, 0.01)]
    [InlineData("pareto", "pareto(shape={0},min={1})", 2.5, 4)]
    [InlineData("uniform", "uniform(min={0},max={1})", 1, 3)]
    public void NoNearbyLawOfTheFamilyIsMoreLikely(string family, string form, double first, double second)
    {
        string Spec(double a, double b) => string.Format(null, form, a, b);
        double[] data = Draw.From(Spec(first, second), 2000);
        var best = Fit(data, family).Best;
        double[] found = [.. best.Spec.TrimEnd(')').Split(',').Select(part => double.Parse(part.Split('=')[1], provider: null)), 0];

        // A spec may give up 1e-9 for fewer digits.
        Assert.Equal(MeanLogDensity(Law.Parse(best.Spec), data), best.LogLikelihood, 1e-10);
        Assert.True(best.LogLikelihood >= MeanLogDensity(Law.Parse(Spec(first, second)), data));
        foreach (var (a, b) in new (double, double)[] { (1.001, 1), (0.999, 1), (1, 1.001), (1, 0.999) })
        {
            Assert.True(best.LogLikelihood + 1e-9 >= MeanLogDensity(Law.Parse(Spec(found[0] * a, found[1] * b)), data), $"{best.Spec} × {a}, {b}");
        }
    }

    [Fact]
    public void EveryCandidateHasTheFiguresOfItsSpecOnAnyNumberOfThreads()
    {
        double[] data = [.. Draw.From("lognormal(mean=0.02,cv=1.5)", 400).Order()];
        var fit = Fit(data);
        Assert.Equal("lognormal", fit.Best.Family);
        Assert.Equal(fit.Candidates.Select(each => each.Spec), Fit(data, threads: 3).Candidates.Select(each => each.Spec));
        Assert.Equal(fit.Candidates.OrderBy(each => each.Bic), fit.Candidates);
        Assert.All(fit.Candidates, each =>
        {
            var law = Law.Parse(each.Spec);
            Assert.Equal(MeanLogDensity(law, data), each.LogLikelihood, 1e-10);
            Assert.Equal(each.Parameters * Math.Log(400) - 800 * each.LogLikelihood, each.Bic, 1e-8);
            Assert.Equal(data.Select((x, i) => Math.Max(law.Cdf(x) - i / 400.0, (i + 1) / 400.0 - law.Cdf(x))).Max(), each.Ks, 1e-12);
        });
    }

    [Theory]
    [InlineData("hyperexp", 3, "hyperexp(p=[0.6,0.3,0.1],means=[1e-4,0.01,10])")]
    [InlineData("ph", 5, "mix(p=[0.3,0.6,0.1],laws=[erlang(k=2,mean=0.1),erlang(k=2,mean=2),exp(mean=30)])")]
    [InlineData("ph", 3, "ph(alpha=[1,0,0],T=[[-1,1,0],[0,-5,5],[0,0,-40]])")]
    public void EmIsAtLeastAsLikelyAsTheTruthAndKeepsTheMean(string family, int phases, string truth)
    {
        double[] data = Draw.From(truth, 3000);
        var fit = Fit(data, family, phases);
        Assert.True(fit.Candidates.Max(each => each.LogLikelihood) >= MeanLogDensity(Law.Parse(truth), data));

        // Every EM step matches the mean; the spec has six digits.
        Assert.All(fit.Candidates, each => Close.Relative(data.Average(), each.Law.Mean, 1e-4));
    }

    [Fact]
    public void ZerosAndATimeOutBecomeAtoms()
    {
        double[] data = Draw.From("mix(p=[0.2,0.1,0.7],laws=[det(0),det(30),gamma(shape=2.5,mean=1)])", 2000);
        var best = Fit(data, "gamma").Best;
        var law = Law.Parse(best.Spec);
        double Share(double value) => data.Count(x => x == value) / 2000.0;
        Assert.Equal(Share(0), law.Cdf(0), 1e-6);
        Assert.Equal(Share(30), law.Cdf(30) - law.Cdf(29.999), 1e-6);
        Assert.Equal(data.Average(x => Math.Log(x is 0 or 30 ? Share(x) : law.Density(x))), best.LogLikelihood, 1e-6);

        // The 1% point of the KS distance.
        Assert.InRange(best.Ks, 0, 1.63 / Math.Sqrt(2000));
    }

    [Theory]
    [InlineData("lognormal(mean=1.4,cv=1)", "lognormal")]
    [InlineData("mix(p=[0.4,0.6],laws=[det(0),lognormal(mean=4,cv=0.6)])", "lognormal")]
    public void RoundedDataGiveBackTheLawBehindThem(string truth, string family)
    {
        double[] data = [.. Draw.From(truth, 20_000).Select(x => Math.Round(x))];
        var fit = Fit(data, family);
        double Cells(Law law) => data.CountBy(x => x).Sum(each => each.Value * Math.Log(law.Cdf(each.Key + 0.5) - law.Cdf(each.Key - 0.5))) / data.Length;
        Assert.Equal(Cells(Law.Parse(fit.Best.Spec)), fit.Best.LogLikelihood, 1e-9);
        Assert.True(fit.Best.LogLikelihood >= Cells(Law.Parse(truth)));
        Assert.Contains("rounded to 1 s", Assert.Single(fit.Notes));
    }

    [Theory]
    [InlineData("det(0)")]
    [InlineData("det(0.25)")]
    [InlineData("discrete(values=[0,2],p=[0.25,0.75])")]
    [InlineData("discrete(values=[0.1,0.73],p=[0.25,0.75])")]
    public void AFewValuesAreTheirOwnLaw(string spec)
    {
        var law = Law.Parse(spec);
        var best = Fit([.. Enumerable.Range(0, 40).Select(i => law.Quantile((i + 0.5) / 40))]).Best;
        Assert.Equal((spec, 0), (best.Spec, best.Ks));
    }

    [Fact]
    public void PoolingManyValuesBarelyMovesTheLikelihood()
    {
        double[] data = Draw.From("lognormal(mean=1,cv=2)", 100_000);
        var fit = Fit(data, "lognormal");

        // Bins are under 1e-3 wide, and the error is of second order.
        Assert.Equal(MeanLogDensity(fit.Best.Law, data), fit.Best.LogLikelihood, 1e-7);
        Assert.Contains("pooled", Assert.Single(fit.Notes));
    }

    [Fact]
    public void ALawWithNoMeanIsRankedButNotChosen()
    {
        var fit = Fit(Draw.From("pareto(shape=0.7,min=1)", 5000), "pareto");
        Assert.Equal(double.PositiveInfinity, fit.Candidates[0].Law.Mean);
        Assert.True(fit.Best.Law is ParetoLaw { IsBounded: true });

        // Hill's estimate from k values has a relative standard error of 1/√k; this is three of them.
        Close.Relative(0.7, fit.TailIndex!.Value, 3 / Math.Sqrt(70));
    }

    [Fact]
    public void OddSamplesAlwaysGetAFit()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 40; trial++)
        {
            double scale = Math.Pow(10, random.Next(-12, 9)), spread = Math.Pow(10, random.Next(-8, 2));
            double[] values = [0, .. Enumerable.Range(0, random.Next(1, 12)).Select(_ => scale * Math.Exp(spread * random.NextDouble()))];
            double[] data = random.GetItems(values[random.Next(2)..], random.Next(1, 35));
            var fit = TraceFit.Of(Trace.FromGaps(data, data), new FitOptions { Threads = 1 }, TestContext.Current.CancellationToken);
            Assert.All([.. fit.Gaps.Candidates, .. fit.Service!.Candidates], each =>
            {
                Assert.True(double.IsFinite(each.LogLikelihood) && each.Ks is >= 0 and <= 1 + 1e-12, $"trial {trial}: {each}");
                Assert.Equal(each.Law, each.Arrivals is null ? Law.Parse(each.Spec) : Arrivals.Parse(each.Spec).Gaps ?? each.Law);
            });
        }
    }
}

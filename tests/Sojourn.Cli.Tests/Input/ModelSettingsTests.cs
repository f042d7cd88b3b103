namespace Sojourn.Cli.Tests.Input;

public sealed class ModelSettingsTests
{
    private static readonly Flag Vary = new("vary", "KEY=VALUE", "");

    [Fact]
    public void EveryKeyReachesTheModel()
    {
        var model = Of("arrivals=det(2s)", "service=exp(mean=3)", "batch=2", "servers=4", "capacity=1e1", "patience=det(1min)", "speed=1.5", "discipline=las").Build();
        var expected = new QueueModel(Arrivals.Renewal(Law.Deterministic(2)), Law.Exponential(3))
        {
            Batch = Batch.Deterministic(2),
            Servers = 4,
            Capacity = 10,
            Patience = Law.Deterministic(60),
            Speed = 1.5,
            Discipline = Discipline.Fb,
        };
        Assert.Equal(expected, model);
    }

    [Fact]
    public void TheLoadCountsBatchesServersAndSpeed() => Assert.Equal(1, Of("load=0.5", "service=det(3)", "batch=2", "servers=4", "speed=3").Build().Arrivals.Rate);

    [Fact]
    public void TheLoadFollowsAChangeUnlessItWasFixed()
    {
        var settings = Of("load=0.5", "service=det(1)");
        Assert.Equal(0.5, settings.With("servers=2", Vary).Build().Load);
        Assert.Equal(0.25, settings.WithLoadFixed().With("servers=2", Vary).Build().Load);
        Assert.Equal(0.75, settings.WithLoadFixed().With("load=0.75", Vary).Build().Load);
        Assert.Equal(0.125, settings.WithLoadFixed().With("arrivals=poisson(0.125)", Vary).Build().Load);
        Assert.Equal(1, settings.Build().Servers);
    }

    [Theory]
    [InlineData("lognormal(mean=1,cv=1)", "service.cv=2", "lognormal(mean=1,cv=2)")]
    [InlineData("det(1)", "service.value=20ms", "det(0.02)")]
    [InlineData("pareto(shape=2,min=1)", "service.max=9", "pareto(shape=2,min=1,max=9)")]
    public void OneParameterOfALawCanBeChanged(string law, string change, string expected) =>
        Assert.Equal(Law.Parse(expected), Of("load=0.5", $"service={law}", change).Build().Service);

    [Theory]
    [InlineData("exp(mean=2)", "KEY=VALUE")]
    [InlineData("sped=2", "Did you mean 'speed'?")]
    [InlineData("load.mean=2", "not given as a law")]
    [InlineData("service.men=2", "--vary service.men")]
    public void AWrongAssignmentIsRefused(string assignment, string part) =>
        Assert.Contains(part, Assert.Throws<InputException>(() => Of("load=0.5", "service=exp(mean=1)", assignment).Build()).Message);

    [Fact]
    public void DisciplinesKeepTheirOrderAndComeOnce()
    {
        Assert.Equal([Discipline.Ps, Discipline.Fcfs], Of("discipline=ps, fifo,FCFS").Disciplines);
        Assert.Equal(Enum.GetValues<Discipline>(), Of("discipline=all").Disciplines);
    }

    [Fact]
    public void ATraceGivesWhatNoSettingDoesAndIsNeverPrintedAsASpec()
    {
        var trace = Trace.FromGaps([1, 3], [0.5, 1.5]);
        var settings = new ModelSettings { Trace = new LoadedTrace(trace, "", [], []) };
        Assert.Equal(new QueueModel(trace), settings.Build());
        Assert.Equal(new QueueModel(trace.Arrivals, Law.Deterministic(1)), settings.With("service=det(1)", Vary).Build());
        Assert.Contains(("service", (Cell)"trace"), ModelSummary.Parts(settings.With("arrivals=poisson(1)", Vary).Build(), trace));
    }

    private static ModelSettings Of(params string[] assignments) => assignments.Aggregate(new ModelSettings(), (settings, assignment) => settings.With(assignment, Vary));
}

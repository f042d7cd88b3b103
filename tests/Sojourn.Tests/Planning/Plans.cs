namespace Sojourn.Tests.Planning;

internal static class Plans
{
    /// <summary>Far more than any test takes, so that a busy machine changes no answer.</summary>
    public static AnalysisOptions Unhurried { get; } = new() { TimeLimit = TimeSpan.FromHours(1), Threads = 1 };

    public static QueueModel Poisson(double rate, string service = "exp(mean=1)") => new(Arrivals.Poisson(rate), Law.Parse(service));

    /// <summary>The targets are separated by commas.</summary>
    public static QueuePlan Solve(this QueueModel model, PlanVariable variable, string targets, AnalysisOptions? options = null) =>
        model.Plan(variable, targets.Split(',').Select(Target.Parse), options ?? Unhurried, null, TestContext.Current.CancellationToken);
}

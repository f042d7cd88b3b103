using Sojourn.Simulation.Sampling;

namespace Sojourn.Fitting;

/// <summary>One run of expectation-maximisation from one start.</summary>
internal interface IEmRun
{
    /// <summary>The mean log-likelihood before the last step.</summary>
    double LogLikelihood { get; }

    void Step();
}

/// <summary>Runs EM from many starts, and gives more steps to fewer of them in each round. Runs share nothing, so threads change nothing.</summary>
internal sealed class Tournament(FitOptions options, CancellationToken cancellationToken)
{
    private const double Settled = 1e-9;

    /// <summary>Uniform numbers for the starts of one search.</summary>
    public Func<double> Uniforms(int phases) => Draws.Uniforms(new StreamKey(options.Seed, phases).Open(Use.Sampling)).Next;

    /// <summary>The best run; null if every one broke down.</summary>
    public T? Winner<T>(IEnumerable<T> starts, params (int Steps, int Kept)[] rounds)
        where T : class, IEmRun
    {
        T[] runs = [.. starts];
        foreach (var (steps, kept) in rounds)
        {
            runs = [.. Map(runs, run => Advance(run, steps)).Where(run => double.IsFinite(run.LogLikelihood)).OrderByDescending(run => run.LogLikelihood).Take(kept)];
        }

        return runs.FirstOrDefault();
    }

    public TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> work)
    {
        var results = new TResult[items.Count];
        Numerics.Workers.ForEach(items.Count, options.Threads, i =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            results[i] = work(items[i]);
        });
        return results;
    }

    private T Advance<T>(T run, int steps)
        where T : IEmRun
    {
        double before = double.NegativeInfinity;
        for (int step = 0; step < steps; step++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            run.Step();
            if (!(Math.Abs(run.LogLikelihood - before) > Settled))
            {
                break;
            }

            before = run.LogLikelihood;
        }

        return run;
    }
}

using System.Collections.Concurrent;

namespace Sojourn.Cli.Sweeps;

/// <summary>Runs points side by side.</summary>
internal static class SweepRunner
{
    /// <summary>Hands each finished point to <paramref name="keep"/>, on any thread. Cancelling returns early, and drops the points it cut short.</summary>
    public static void Run(Sweep sweep, IReadOnlyList<int> numbers, Action<int, ResultRow> keep, CancellationToken cancellationToken)
    {
        var waiting = new ConcurrentQueue<int>(numbers);
        int workers = Math.Min(sweep.Options.Threads, numbers.Count);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        void Work()
        {
            try
            {
                while (!stop.IsCancellationRequested && waiting.TryDequeue(out int number))
                {
                    keep(number, sweep.Solve(number, sweep.Options.Threads / workers, stop.Token));
                }
            }
            catch (Exception failure) when (stop.IsCancellationRequested && failure.GetBaseException() is OperationCanceledException)
            {
                // The point stays undone.
            }
            catch
            {
                // With the disk or the memory full, the other workers' points would be lost too.
                stop.Cancel();
                throw;
            }
        }

        // Threads of their own leave the pool to the simulator.
        Task.WaitAll([.. Enumerable.Range(0, workers).Select(_ => Task.Factory.StartNew(Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))], CancellationToken.None);
    }
}

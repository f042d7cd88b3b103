using System.Runtime.ExceptionServices;

namespace Sojourn.Numerics;

/// <summary>A parallel loop whose outcome does not depend on the number of threads.</summary>
internal static class Workers
{
    /// <summary>Runs an action for each number below the count, on at most so many threads. Of several failures, the one with the lowest number is thrown.</summary>
    public static void ForEach(int count, int threads, Action<int> action)
    {
        if (Math.Min(threads, count) <= 1)
        {
            for (int number = 0; number < count; number++)
            {
                action(number);
            }

            return;
        }

        int next = -1;
        var failures = new ExceptionDispatchInfo?[count];
        Parallel.For(0, Math.Min(threads, count), _ =>
        {
            for (int number; (number = Interlocked.Increment(ref next)) < count;)
            {
                try
                {
                    action(number);
                }
                catch (Exception failure)
                {
                    failures[number] = ExceptionDispatchInfo.Capture(failure);
                    return;
                }
            }
        });
        Array.Find(failures, failure => failure is not null)?.Throw();
    }
}

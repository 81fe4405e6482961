using FracKernel.Problems;

namespace FracKernel.Highs;

/// <summary>
/// Runs HiGHS on a thread of its own. HiGHS does not ask whether to stop while it presolves, separates cuts or searches a
/// neighbourhood, which can take seconds. A run that is that late is left to end by itself.
/// </summary>
internal static class SideRun
{
    private const int MillisecondsBetweenPolls = 5, MillisecondsOfGrace = 30;

    // The runs that were left and are still going. With one for each processor, a solve waits for its own.
    private static int left;

    /// <summary>Gives <paramref name="run"/> a way to ask whether it should stop. False if it was left running.</summary>
    public static bool TryFinish(Action<Func<bool>> run, Budget budget)
    {
        // A run that is left must not read the budget, which the next solve uses.
        bool mustStop = false;
        Task work = Task.Factory.StartNew(
            () => run(() => Volatile.Read(ref mustStop)), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        while (!HasEnded(work, MillisecondsBetweenPolls) && !budget.IsSpent())
            continue;
        Volatile.Write(ref mustStop, true);
        for (int patience = MillisecondsOfGrace; !HasEnded(work, patience); patience = MillisecondsBetweenPolls)
        {
            if (TryLeave(work))
                return false;
        }

        work.GetAwaiter().GetResult();
        return true;
    }

    private static bool HasEnded(Task work, int milliseconds) => Task.WaitAny([work], milliseconds) == 0;

    private static bool TryLeave(Task work)
    {
        if (Volatile.Read(ref left) >= Environment.ProcessorCount)
            return false;
        Interlocked.Increment(ref left);
        work.ContinueWith(
            static ended => (ended.Exception, Interlocked.Decrement(ref left)),
            default,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default);
        return true;
    }
}

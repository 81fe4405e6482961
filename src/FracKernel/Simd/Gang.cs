using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace FracKernel.Simd;

/// <summary>
/// Pool threads that help one thread through many short parallel steps. They linger between steps, because waking a thread can
/// take as long as a step, and often puts it on the core that is already busy.
/// </summary>
internal sealed class Gang
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(2);

    [ThreadStatic]
    private static Gang? own;

    private volatile Step? current;
    private int helpers;

    /// <summary>Does the work for each index, here or on helpers, and waits for it all.</summary>
    public static void Run(int count, int threads, Action<int> work)
    {
        Gang gang = own ??= new Gang();
        Step step = gang.current = new Step(count, work);
        while (Volatile.Read(ref gang.helpers) < Math.Min(count, Math.Min(threads, Environment.ProcessorCount)) - 1)
        {
            Interlocked.Increment(ref gang.helpers);
            ThreadPool.UnsafeQueueUserWorkItem(static gang => gang.Help(), gang, preferLocal: false);
        }

        step.Join();
        while (!step.IsDone)
            Thread.Yield();
        gang.current = null;
        step.Failure?.Throw();
    }

    private void Help()
    {
        for (long lastBusy = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(lastBusy) < Patience; Thread.Yield())
        {
            if (current is not { IsDone: false } step)
                continue;
            step.Join();
            lastBusy = Stopwatch.GetTimestamp();
        }

        Interlocked.Decrement(ref helpers);
    }

    private sealed class Step(int count, Action<int> work)
    {
        private int taken, finished;

        public bool IsDone => Volatile.Read(ref finished) == count;

        public ExceptionDispatchInfo? Failure { get; private set; }

        /// <summary>Works until no index is left to take.</summary>
        public void Join()
        {
            while (Volatile.Read(ref taken) < count && Interlocked.Increment(ref taken) is var next && next <= count)
            {
                try
                {
                    work(next - 1);
                }
                catch (Exception error)
                {
                    Failure = ExceptionDispatchInfo.Capture(error);
                }

                Interlocked.Increment(ref finished);
            }
        }
    }
}

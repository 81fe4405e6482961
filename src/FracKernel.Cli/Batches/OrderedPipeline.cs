using System.Collections.Concurrent;

namespace FracKernel.Cli.Batches;

/// <summary>
/// Turns a stream of items into lines on several threads, and gives the lines in input order, in bounded memory. An item may
/// take microseconds, so workers wake nobody while lines flow: the reader collects them every few milliseconds.
/// </summary>
internal sealed class OrderedPipeline<TItem>(IEnumerable<TItem> items, CancellationToken interruption) : IDisposable
{
    // The most lines that wait in memory. Behind a slow item, the older half moves to the backlog.
    private const int Window = 1 << 13;
    private const int PauseMilliseconds = 4, LongestWaitMilliseconds = 50;

    private readonly IEnumerator<TItem> source = items.GetEnumerator();
    private readonly Lock turn = new();
    private readonly ConcurrentQueue<Slot> window = new();
    private readonly Backlog backlog = new();
    private readonly object arrival = new();
    private long finished;
    private int room;
    private volatile bool isClosed, isReaderIdle;

    /// <summary>How many items are done, in any order.</summary>
    public long Finished => Volatile.Read(ref finished);

    /// <summary>Each thread gets its own worker.</summary>
    public void Start(int threads, Func<Func<TItem, Line>> createWorker)
    {
        for (int t = 0; t < threads; t++)
            new Thread(() => Work(createWorker)) { IsBackground = true }.Start();
    }

    /// <summary>
    /// The lines, until the input ends or is interrupted. An exception in reading or in a worker is thrown in its item's place.
    /// </summary>
    public IEnumerable<Line> Lines(Action beforeWaiting)
    {
        while (true)
        {
            bool isLastRound = isClosed || interruption.IsCancellationRequested;
            int taken = 0;
            for (; TryTake(out Line line); taken++)
                yield return line;
            if (isLastRound && backlog.IsEmpty && window.IsEmpty)
                yield break;

            beforeWaiting();
            bool isCrowded = window.Count >= Window / 2;
            while (window.Count > Window / 4 && isCrowded && window.TryDequeue(out Slot? oldest))
                backlog.Add(oldest);
            if (taken > 1 || isCrowded)
                Thread.Sleep(isLastRound || isCrowded || taken > Window / 4 ? 1 : PauseMilliseconds);
            else
                AwaitArrival();
        }
    }

    public void Dispose()
    {
        isClosed = true;
        backlog.Dispose();
    }

    private bool TryTake(out Line line)
    {
        if (!backlog.IsEmpty)
            return backlog.TryTake(out line);
        bool isReady = window.TryPeek(out Slot? next) && next.IsFilled && window.TryDequeue(out _);
        line = isReady ? next!.Take() : default;
        return isReady;
    }

    private void AwaitArrival()
    {
        lock (arrival)
        {
            isReaderIdle = true;
            Interlocked.MemoryBarrier();
            bool isReady = backlog.IsEmpty ? (window.TryPeek(out Slot? next) ? next.IsFilled : isClosed) : backlog.IsReady;
            bool wasWoken = !isReady && Monitor.Wait(arrival, LongestWaitMilliseconds);
            isReaderIdle = false;
            if (!wasWoken || window.Count <= 1)
                return;
        }

        // Several items are under way, so more lines are coming: take them together.
        Thread.Sleep(1);
    }

    private void Announce()
    {
        if (!isReaderIdle)
            return;
        lock (arrival)
        {
            isReaderIdle = false;
            Monitor.Pulse(arrival);
        }
    }

    private void Work(Func<Func<TItem, Line>> createWorker)
    {
        Func<TItem, Line>? worker = null;
        while (Claim() is ({ } slot, var item))
        {
            try
            {
                slot.Fill((worker ??= createWorker())(item));
            }
            catch (Exception error)
            {
                slot.Fail(error);
            }

            Interlocked.Increment(ref finished);
            Announce();
        }

        Announce();
    }

    // Taking an item and its place in the output are one step. A failure to read takes a place too.
    private (Slot? Slot, TItem Item) Claim()
    {
        var slot = new Slot();
        lock (turn)
        {
            try
            {
                if (AwaitRoom() && source.MoveNext())
                {
                    window.Enqueue(slot);
                    return (slot, source.Current);
                }
            }
            catch (Exception error)
            {
                slot.Fail(error);
                window.Enqueue(slot);
            }

            isClosed = true;
            return default;
        }
    }

    private bool AwaitRoom()
    {
        while (!isClosed && !interruption.IsCancellationRequested)
        {
            if (room-- > 0)
                return true;
            if ((room = Window - window.Count) <= 0)
                Thread.Sleep(1);
        }

        return false;
    }
}

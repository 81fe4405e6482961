namespace FracKernel.Cli.Batches;

/// <summary>
/// Turns a stream of items into lines on several threads, and gives the lines in input order, in bounded memory. An item may
/// take microseconds, so workers wake nobody while lines flow: the reader collects them every few milliseconds.
/// </summary>
internal sealed class OrderedPipeline<TItem>(IEnumerable<TItem> items, CancellationToken interruption) : IDisposable
{
    // The most lines that wait in memory. Behind a slow item, the older ones move to the backlog.
    private const int Window = 1 << 13;
    private const int PauseMilliseconds = 4, LongestWaitMilliseconds = 50;

    private readonly IEnumerator<TItem> source = items.GetEnumerator();
    private readonly Lock turn = new();
    private readonly object arrival = new();
    private readonly Backlog backlog = new();

    // Item k has slot k mod Window, for taken <= k < claimed.
    private readonly Slot?[] ring = new Slot[Window];
    private long claimed, taken, finished;
    private volatile bool isClosed, isReaderIdle;

    /// <summary>How many items are done, in any order.</summary>
    public long Finished => Volatile.Read(ref finished);

    private long Waiting => Volatile.Read(ref claimed) - Volatile.Read(ref taken);

    /// <summary>Each thread gets its own worker.</summary>
    public void Start(int threads, Func<Func<TItem, Line>> createWorker)
    {
        for (int t = 0; t < threads; t++)
            new Thread(() => Work(createWorker)) { IsBackground = true }.Start();
    }

    /// <summary>
    /// The lines, until the input ends or is interrupted; each one's text lasts until the next is asked for. An exception in
    /// reading or in a worker is thrown in its item's place.
    /// </summary>
    public IEnumerable<Line> Lines(Action beforeWaiting)
    {
        while (true)
        {
            bool isEnding = isClosed || interruption.IsCancellationRequested;
            (long start, long end, long next) = (taken, Volatile.Read(ref claimed), taken);
            for (int count = 0; count < Window && backlog.TryTake(out Line line); count++)
                yield return line;
            for (; next < end && backlog.IsEmpty && ring[next % Window] is { IsFilled: true } slot; next++)
            {
                yield return slot.Take();
                slot.Clear();
            }

            if (isEnding && backlog.IsEmpty && next == end)
                yield break;
            Volatile.Write(ref taken, end - next >= Window / 2 ? SetAside(next, end - Window / 4) : next);
            beforeWaiting();
            if (!backlog.IsReady)
                Pause(taken - start);
        }
    }

    public void Dispose()
    {
        isClosed = true;
        backlog.Dispose();
    }

    private long SetAside(long start, long end)
    {
        for (long k = start; k < end; k++)
        {
            if (backlog.TryFile(ring[k % Window]!))
                ring[k % Window]!.Clear();
            else
                ring[k % Window] = null;
        }

        return end;
    }

    private void Pause(long linesLastRound)
    {
        if (linesLastRound > Window / 2)
            return;
        if (linesLastRound > 1 || Waiting > Window / 8)
            Thread.Sleep(isClosed || linesLastRound > Window / 8 ? 1 : PauseMilliseconds);
        else
            AwaitArrival();
    }

    // A line that comes alone, as in a dialogue through pipes, is passed on at once.
    private void AwaitArrival()
    {
        lock (arrival)
        {
            isReaderIdle = true;
            Interlocked.MemoryBarrier();
            bool isReady = !backlog.IsEmpty ? backlog.IsReady : Waiting > 0 ? ring[taken % Window]!.IsFilled : isClosed;
            if (!isReady)
                Monitor.Wait(arrival, LongestWaitMilliseconds);
            isReaderIdle = false;
        }

        // Several items are under way, so more lines are coming: take them together.
        if (Waiting > 1)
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
        lock (turn)
        {
            try
            {
                if (AwaitRoom() && source.MoveNext())
                    return (NextSlot(), source.Current);
            }
            catch (Exception error)
            {
                NextSlot().Fail(error);
            }

            isClosed = true;
            return default;
        }
    }

    private Slot NextSlot()
    {
        Slot slot = ring[claimed % Window] ??= new Slot();
        Volatile.Write(ref claimed, claimed + 1);
        return slot;
    }

    private bool AwaitRoom()
    {
        for (; !isClosed && !interruption.IsCancellationRequested; Thread.Sleep(1))
        {
            if (Waiting < Window)
                return true;
        }

        return false;
    }
}

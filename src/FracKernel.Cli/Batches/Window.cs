namespace FracKernel.Cli.Batches;

/// <summary>The slots between the workers, who claim them in turn and fill them in any order, and the one reader.</summary>
internal sealed class Window
{
    public const int Size = 1 << 13;

    // Item k has slot k mod Size, for Start <= k < End.
    private readonly Slot?[] ring = new Slot[Size];
    private readonly object arrival = new();
    private long start, end;
    private volatile bool isClosed, isReaderIdle;

    /// <summary>The first item that the reader still needs.</summary>
    public long Start
    {
        get => Volatile.Read(ref start);
        set => Volatile.Write(ref start, value);
    }

    /// <summary>The first item that no worker has claimed.</summary>
    public long End => Volatile.Read(ref end);

    public long Count => End - Start;

    /// <summary>Whether no more slots will be claimed.</summary>
    public bool IsClosed => isClosed;

    public Slot this[long item] => ring[item % Size]!;

    /// <summary>For one thread at a time, while there is room.</summary>
    public Slot Claim()
    {
        Slot slot = ring[end % Size] ??= new Slot();
        Volatile.Write(ref end, end + 1);
        return slot;
    }

    /// <summary>Gives up a slot that is still in use elsewhere.</summary>
    public void Forget(long item) => ring[item % Size] = null;

    public void Close() => isClosed = true;

    /// <summary>Unless the reader is ready to go on, waits until a slot is filled or the time is up.</summary>
    public void AwaitArrival(Func<bool> isReady, int milliseconds)
    {
        lock (arrival)
        {
            isReaderIdle = true;
            Interlocked.MemoryBarrier();
            if (!isReady())
                Monitor.Wait(arrival, milliseconds);
            isReaderIdle = false;
        }
    }

    /// <summary>Wakes the reader, if it is waiting.</summary>
    public void Announce()
    {
        if (!isReaderIdle)
            return;
        lock (arrival)
        {
            isReaderIdle = false;
            Monitor.Pulse(arrival);
        }
    }
}

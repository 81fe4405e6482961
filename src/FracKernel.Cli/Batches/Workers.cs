using System.Diagnostics;

namespace FracKernel.Cli.Batches;

/// <summary>
/// The threads of a batch. Passing the input from core to core costs microseconds, so quick items are drawn a hand at a time.
/// Once the input has ended, threads help with each other's hands, in case those turn out to be slow.
/// </summary>
/// <param name="source">The items.</param>
/// <param name="mayBlock">Whether the next item may wait for the last one's result. Then each hand is one item.</param>
/// <param name="window">Where the lines go.</param>
/// <param name="interruption">Ends the input.</param>
internal sealed class Workers<TItem>(IEnumerator<TItem> source, bool mayBlock, Window window, CancellationToken interruption)
{
    private const int LargestHand = 64;
    private static readonly TimeSpan QuickHand = TimeSpan.FromMilliseconds(1);

    private readonly Lock turn = new();

    // Each thread's latest hand, and how many items were in those before.
    private Hand?[] hands = [];
    private long retired;

    /// <summary>How many items are done, in any order.</summary>
    public long Finished => Volatile.Read(ref retired) + hands.Sum(hand => hand?.Done ?? 0);

    public void Start(int threads, Func<Func<TItem, Line>> createWorker)
    {
        hands = new Hand[threads];
        foreach (int seat in Enumerable.Range(0, threads))
            new Thread(() => Work(seat, new(createWorker, LazyThreadSafetyMode.None))) { IsBackground = true }.Start();
    }

    private void Work(int seat, Lazy<Func<TItem, Line>> worker)
    {
        for (int size = 1; Draw(seat, size) is { } hand;)
        {
            long started = Stopwatch.GetTimestamp();
            Play(hand, worker);
            size = mayBlock ? 1 : Math.Clamp(Stopwatch.GetElapsedTime(started) < QuickHand ? 2 * size : size / 4, 1, LargestHand);
        }

        window.Announce();
        foreach (Hand hand in hands.OfType<Hand>())
            Play(hand, worker);
    }

    private void Play(Hand hand, Lazy<Func<TItem, Line>> worker)
    {
        while (hand.Take() is ({ } slot, var item))
        {
            try
            {
                slot.Fill(worker.Value(item));
            }
            catch (Exception error)
            {
                slot.Fail(error);
            }

            hand.CountOne();
            window.Announce();
        }
    }

    // Taking items and their places in the output are one step. A failure to read takes a place too.
    private Hand? Draw(int seat, int size)
    {
        List<(Slot, TItem)> entries = new(size);
        lock (turn)
        {
            bool hasMore = AwaitRoom(size);
            try
            {
                while (hasMore && entries.Count < size && (hasMore = source.MoveNext()))
                    entries.Add((window.Claim(), source.Current));
            }
            catch (Exception error)
            {
                window.Claim().Fail(error);
                hasMore = false;
            }

            if (!hasMore)
                window.Close();
            if (entries.Count == 0)
                return null;
            (Hand? last, hands[seat]) = (hands[seat], new Hand(entries));
            retired += last?.Done ?? 0;
            return hands[seat];
        }
    }

    private bool AwaitRoom(int size)
    {
        for (; !window.IsClosed && !interruption.IsCancellationRequested; Thread.Sleep(1))
        {
            if (window.Count + size <= Window.Size)
                return true;
        }

        return false;
    }

    private sealed class Hand(List<(Slot, TItem)> entries)
    {
        private int taken, done;

        public int Done => Volatile.Read(ref done);

        /// <summary>No slot once all are taken.</summary>
        public (Slot? Slot, TItem Item) Take() =>
            Interlocked.Increment(ref taken) is var count && count <= entries.Count ? entries[count - 1] : default;

        public void CountOne() => Interlocked.Increment(ref done);
    }
}

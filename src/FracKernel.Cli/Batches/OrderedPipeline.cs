namespace FracKernel.Cli.Batches;

/// <summary>
/// Turns a stream of items into lines on several threads, and gives the lines in input order, in bounded memory. An item may
/// take microseconds, so workers wake nobody while lines flow: the reader collects them every few milliseconds.
/// </summary>
internal sealed class OrderedPipeline<TItem> : IDisposable
{
    private const int PauseMilliseconds = 4, LongestWaitMilliseconds = 50;

    private readonly Window window = new();
    private readonly Backlog backlog = new();
    private readonly Workers<TItem> workers;
    private readonly CancellationToken interruption;

    /// <param name="items">The input.</param>
    /// <param name="mayBlock">Whether the next item may wait for the last one's result, as in a pipe.</param>
    /// <param name="interruption">Ends the input.</param>
    public OrderedPipeline(IEnumerable<TItem> items, bool mayBlock, CancellationToken interruption) =>
        (workers, this.interruption) = (new(items.GetEnumerator(), mayBlock, window, interruption), interruption);

    /// <summary>How many items are done, in any order.</summary>
    public long Finished => workers.Finished;

    /// <summary>Each thread gets its own worker.</summary>
    public void Start(int threads, Func<Func<TItem, Line>> createWorker) => workers.Start(threads, createWorker);

    /// <summary>
    /// The lines, until the input ends or is interrupted; each one's text lasts until the next is asked for. An exception in
    /// reading or in a worker is thrown in its item's place.
    /// </summary>
    public IEnumerable<Line> Lines(Action beforeWaiting)
    {
        while (true)
        {
            bool isEnding = window.IsClosed || interruption.IsCancellationRequested;
            (long start, long end, long next) = (window.Start, window.End, window.Start);
            for (int count = 0; count < Window.Size && backlog.TryTake(out Line line); count++)
                yield return line;
            for (; next < end && backlog.IsEmpty && window[next].IsFilled; next++)
            {
                yield return window[next].Take();
                window[next].Clear();
            }

            if (isEnding && backlog.IsEmpty && next == end)
                yield break;

            // Behind a slow item, the older lines make room for the workers.
            window.Start = end - next >= Window.Size / 2 ? SetAside(next, end - Window.Size / 4) : next;
            beforeWaiting();
            if (!backlog.IsReady)
                Pause(window.Start - start);
        }
    }

    public void Dispose()
    {
        window.Close();
        backlog.Dispose();
    }

    private long SetAside(long start, long end)
    {
        for (long item = start; item < end; item++)
        {
            if (backlog.TryFile(window[item]))
                window[item].Clear();
            else
                window.Forget(item);
        }

        return end;
    }

    private void Pause(long linesLastRound)
    {
        if (linesLastRound > Window.Size / 2)
            return;
        if (linesLastRound > 1 || window.Count > Window.Size / 8)
        {
            Thread.Sleep(window.IsClosed || linesLastRound > Window.Size / 8 ? 1 : PauseMilliseconds);
            return;
        }

        // A line that comes alone, as in a dialogue through pipes, is passed on at once. If more are coming, they go together.
        window.AwaitArrival(IsReady, LongestWaitMilliseconds);
        if (window.Count > 1)
            Thread.Sleep(1);
    }

    private bool IsReady() =>
        !backlog.IsEmpty ? backlog.IsReady : window.Count > 0 ? window[window.Start].IsFilled : window.IsClosed;
}

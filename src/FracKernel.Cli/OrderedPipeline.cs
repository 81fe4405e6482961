using System.Collections.Concurrent;

namespace FracKernel.Cli;

/// <summary>Maps a stream of items on several threads, and gives the results in input order, in bounded memory.</summary>
internal static class OrderedPipeline
{
    // Workers may run this far ahead of a slow item. Only results wait: each worker holds one input.
    private const int MostWaitingResults = 1 << 14;

    /// <summary>
    /// Each thread gets its own worker. <paramref name="beforeWaiting"/> runs whenever the next result is late.
    /// </summary>
    public static IEnumerable<TResult> Map<TItem, TResult>(
        IEnumerable<TItem> items, int threads, Func<Func<TItem, TResult>> createWorker, Action beforeWaiting)
    {
        var source = new Source<TItem, TResult>(items.GetEnumerator());
        for (int t = 0; t < threads; t++)
            new Thread(() => source.Work(createWorker())) { IsBackground = true }.Start();

        TimeSpan patience = TimeSpan.FromMilliseconds(2);
        while (true)
        {
            if (!source.Results.TryTake(out Task<TResult>? next, patience))
            {
                beforeWaiting();
                if (!source.Results.TryTake(out next, Timeout.Infinite))
                    yield break;
            }

            if (!next.IsCompleted && Task.WaitAny([next], patience) < 0)
                beforeWaiting();
            yield return next.GetAwaiter().GetResult();
        }
    }

    private sealed class Source<TItem, TResult>(IEnumerator<TItem> items)
    {
        private readonly Lock turn = new();

        public BlockingCollection<Task<TResult>> Results { get; } = new(MostWaitingResults);

        public void Work(Func<TItem, TResult> worker)
        {
            while (Claim(worker) is { } task)
                task.RunSynchronously();
        }

        // Taking an item and its place in the output are one step. A failure to read takes a place too.
        private Task<TResult>? Claim(Func<TItem, TResult> worker)
        {
            lock (turn)
            {
                try
                {
                    if (!Results.IsAddingCompleted && items.MoveNext())
                    {
                        TItem item = items.Current;
                        var task = new Task<TResult>(() => worker(item));
                        Results.Add(task);
                        return task;
                    }
                }
                catch (IOException error)
                {
                    Results.Add(Task.FromException<TResult>(error));
                }

                Results.CompleteAdding();
                return null;
            }
        }
    }
}

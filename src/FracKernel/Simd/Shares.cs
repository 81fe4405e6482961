namespace FracKernel.Simd;

/// <summary>
/// Divides a pass over many blocks between threads. The parts depend on their number alone, so a sum repeats exactly.
/// </summary>
internal readonly record struct Shares(int Count, int Threads)
{
    // A shorter pass would be over before a helper woke.
    private const int LeastBlocks = 1024;

    // With several parts for each thread, a slower core takes fewer.
    private const int PartsOfThread = 8;

    public static Shares Of(int blocks, int threads) =>
        new(threads == 1 ? 1 : (int)Math.Clamp(blocks / LeastBlocks, 1, (long)PartsOfThread * threads), threads);

    /// <summary>Does every share, and waits for them all. With one share and a static lambda, nothing is allocated.</summary>
    public void Run<TState>(TState state, Action<TState, Share> work)
    {
        if (Count == 1)
            work(state, Share.Whole);
        else
            RunInParallel(Count, Threads, state, work);
    }

    private static void RunInParallel<TState>(int count, int threads, TState state, Action<TState, Share> work) =>
        Gang.Run(count, threads, index => work(state, new Share(index, count)));
}

/// <summary>One of some <see cref="Shares"/>.</summary>
internal readonly record struct Share(int Index, int Count)
{
    public static Share Whole => new(0, 1);

    /// <summary>Its part of a range.</summary>
    public (int First, int End) Of(int first, int end) =>
        (first + (int)((long)(end - first) * Index / Count), first + (int)((long)(end - first) * (Index + 1) / Count));
}

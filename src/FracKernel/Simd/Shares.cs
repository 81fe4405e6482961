namespace FracKernel.Simd;

/// <summary>Divides a pass over many blocks between threads. The parts depend on their number alone, so a sum repeats exactly.</summary>
internal readonly record struct Shares(int Count)
{
    // Waking a thread takes as long as a pass over a few hundred blocks.
    private const int LeastBlocks = 2048;

    public static Shares Of(int blocks, int threads) => new(Math.Clamp(blocks / LeastBlocks, 1, threads));

    /// <summary>One share's part of a range.</summary>
    public (int First, int End) Part(int share, int first, int end) =>
        (first + (int)((long)(end - first) * share / Count), first + (int)((long)(end - first) * (share + 1) / Count));

    /// <summary>Does every share, and waits for them all. With one share and a static lambda, nothing is allocated.</summary>
    public void Run<TState>(TState state, Action<TState, int> work)
    {
        if (Count == 1)
            work(state, 0);
        else
            RunInParallel(Count, state, work);
    }

    private static void RunInParallel<TState>(int count, TState state, Action<TState, int> work) =>
        Parallel.For(0, count, share => work(state, share));
}

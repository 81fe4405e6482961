namespace FracKernel.Simd;

/// <summary>Divides a pass over many blocks between threads. The parts depend on their number alone, so a sum repeats exactly.</summary>
internal readonly record struct Shares(int Count)
{
    // A shorter pass would be over before a helper woke.
    private const int LeastBlocks = 2048;

    public static Shares Of(int blocks, int threads) => new(Math.Clamp(blocks / LeastBlocks, 1, threads));

    /// <summary>Does every share, and waits for them all. With one share and a static lambda, nothing is allocated.</summary>
    public void Run<TState>(TState state, Action<TState, Share> work)
    {
        if (Count == 1)
            work(state, Share.Whole);
        else
            RunInParallel(Count, state, work);
    }

    private static void RunInParallel<TState>(int count, TState state, Action<TState, Share> work) =>
        Gang.Run(count, index => work(state, new Share(index, count)));
}

/// <summary>One of some <see cref="Shares"/>.</summary>
internal readonly record struct Share(int Index, int Count)
{
    public static Share Whole => new(0, 1);

    /// <summary>Its part of a range.</summary>
    public (int First, int End) Of(int first, int end) =>
        (first + (int)((long)(end - first) * Index / Count), first + (int)((long)(end - first) * (Index + 1) / Count));
}

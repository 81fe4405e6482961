namespace FracKernel.Formats;

/// <summary>Collects lists of numbers in shared arrays, so that a million ratios are not two million objects.</summary>
internal sealed class NumberPool
{
    private const int SmallestChunk = 64;
    private const int LargestChunk = 1 << 13;
    private double[] chunk = [];
    private int start, end;

    public void Add(double number)
    {
        if (end == chunk.Length)
            MoveToNewChunk();
        chunk[end++] = number;
    }

    /// <summary>The numbers added since the last call.</summary>
    public ReadOnlyMemory<double> Take()
    {
        var list = new ReadOnlyMemory<double>(chunk, start, end - start);
        start = end;
        return list;
    }

    private void MoveToNewChunk()
    {
        ReadOnlyMemory<double> pending = Take();
        chunk = new double[Math.Max(2 * pending.Length, Math.Clamp(2 * chunk.Length, SmallestChunk, LargestChunk))];
        pending.CopyTo(chunk);
        (start, end) = (0, pending.Length);
    }
}

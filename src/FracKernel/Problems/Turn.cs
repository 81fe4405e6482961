namespace FracKernel.Problems;

/// <summary>One call's sole use of a solver's working memory. Two calls at once would corrupt each other's answers.</summary>
internal readonly ref struct Turn
{
    private readonly ref bool isBusy;

    /// <exception cref="InvalidOperationException">Another call has its turn.</exception>
    public Turn(ref bool isBusy, string owner)
    {
        if (Interlocked.Exchange(ref isBusy, true))
            throw new InvalidOperationException($"This {owner} is in another call. Use one for each thread.");
        this.isBusy = ref isBusy;
    }

    public void Dispose() => Volatile.Write(ref isBusy, false);
}

namespace FracKernel.Tests.Support;

internal static class Allocation
{
    /// <summary>The bytes that an action allocates the second time it runs.</summary>
    public static long OnceWarm(Action action)
    {
        action();
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}

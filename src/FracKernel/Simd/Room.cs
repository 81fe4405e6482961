using System.Runtime.CompilerServices;

namespace FracKernel.Simd;

/// <summary>Working arrays that only grow, which is how a warm solver allocates nothing.</summary>
internal static class Room
{
    /// <summary>The first <paramref name="length"/> items of an array, grown if need be with its contents kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> For<T>(ref T[] array, int length)
    {
        if (array.Length < length)
            Grow(ref array, length);
        return array.AsSpan(0, length);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Grow<T>(ref T[] array, int length) =>
        Array.Resize(ref array, (int)Math.Max(length, Math.Min(2L * array.Length, Array.MaxLength)));
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FracKernel.Simd;

/// <summary>Doubles that start on a cache line and never move. Whoever takes the pointer keeps the buffer alive.</summary>
internal sealed unsafe class AlignedBuffer
{
    private const int LineBytes = 64;
    private const int LineDoubles = LineBytes / sizeof(double);
    private double[] storage = [];

    public double* Start { get; private set; }

    /// <summary>Makes room for <paramref name="length"/> doubles. Growing loses the contents.</summary>
    public Span<double> Reserve(int length)
    {
        if (storage.Length < length + LineDoubles)
        {
            storage = GC.AllocateUninitializedArray<double>(checked(length + LineDoubles), pinned: true);
            nuint address = (nuint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(storage));
            Start = (double*)((address + LineBytes - 1) & ~(nuint)(LineBytes - 1));
        }

        return new Span<double>(Start, length);
    }
}

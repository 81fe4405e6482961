namespace FracKernel.Native;

// The types of frackernel.h, field for field. Its senses, aggregates, transforms and statuses have the library's own values.
#pragma warning disable CS0649 // The caller assigns the fields.

internal enum Error
{
    None,
    Argument,
    Invalid,
    Busy,
    Memory,
    Engine,
    Internal,
}

internal unsafe struct CArray<T>
    where T : unmanaged
{
    public T* Data;
    public nuint Length;

    /// <summary>The elements, once <see cref="Fault"/> has found nothing wrong.</summary>
    public readonly Span<T> Span => new(Data, (int)Length);

    public readonly string? Fault(string name) =>
        Length > (nuint)Array.MaxLength ? $"{name} has length {Length}, and the most is {Array.MaxLength}"
        : Data is null && Length > 0 ? $"{name} is null, but has length {Length}"
        : null;
}

internal struct CProblem
{
    public nuint Size;
    public Sense Sense;
    public Aggregate Aggregate;
    public CArray<double> Lower, Upper, Numerators, Denominators, Weights;
    public CArray<Transform> Transforms;
    public CArray<double> Rows, RowLower, RowUpper;
    public CArray<int> Integer;
}

internal struct COptions
{
    public nuint Size;
    public double Gap, TimeLimit;
    public long NodeLimit, MemoryLimit;
    public nint Method;
    public int Threads, PositiveDenominators;
}

internal struct CResult
{
    public nuint Size;
    public CArray<double> X, Ray;
    public Status Status;
    public int Ratio;
    public double Objective, Bound, Gap, Seconds;
    public long Nodes;
    public nint Message;
}

internal struct CInfo
{
    public nuint Size;
    public nint Version, Highs;
    public long VectorBits;
}

using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Outer;

/// <summary>A dense matrix that gives each basic variable, a row, in terms of the non-basic ones, its columns.</summary>
internal sealed unsafe class Tableau(int columns)
{
    private const int Line = 8;
    private readonly AlignedBuffer products = new();
    private readonly double[] squaredLengths = new double[columns];
    private AlignedBuffer buffer = new();
    private (nint Start, double Factor)[] changes = [];
    private int capacity;

    /// <summary>The length of a row: the columns, and zeros up to a whole number of vectors.</summary>
    public int Stride { get; } = (columns + Line - 1) / Line * Line;

    public int Rows { get; set; }

    /// <summary>The squared length of each column's edge. Pivots keep them, but a change of rows does not.</summary>
    public Span<double> Lengths => squaredLengths;

    public double* this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => buffer.Start + (long)row * Stride;
    }

    /// <summary>Adds a row of zeros.</summary>
    public double* Append()
    {
        if (Rows == capacity)
        {
            (AlignedBuffer old, buffer, capacity) = (buffer, new AlignedBuffer(), 2 * capacity + 64);
            new Span<double>(old.Start, Rows * Stride).CopyTo(buffer.Reserve(capacity * Stride));
            changes = new (nint, double)[capacity];
            GC.KeepAlive(old);
        }

        new Span<double>(this[Rows], Stride).Clear();
        return this[Rows++];
    }

    public void Copy(int from, int to) => new Span<double>(this[from], Stride).CopyTo(new Span<double>(this[to], Stride));

    /// <summary>Computes <see cref="Lengths"/> afresh.</summary>
    public void Measure()
    {
        Lengths.Fill(1);
        for (int row = 0; row < Rows; row++)
        {
            var entries = new ReadOnlySpan<double>(this[row], columns);
            TensorPrimitives.MultiplyAddEstimate(entries, entries, Lengths, Lengths);
        }
    }

    /// <summary>Exchanges the variable of a row with that of a column, given a copy of the column's entries.</summary>
    public void Pivot(int row, int column, ReadOnlySpan<double> entries)
    {
        double* pivotRow = this[row];
        double pivot = pivotRow[column], inverse = 1 / pivot;
        for (int k = 0; k < columns; k++)
            pivotRow[k] *= -inverse;
        pivotRow[column] = inverse;
        Span<double> overlaps = products.Reserve(Stride), lengths = Lengths;
        int count = 0;
        double* start = this[0];
        for (int other = 0, stride = Stride; other < entries.Length; other++, start += stride)
        {
            changes[count] = ((nint)start, entries[other]);
            count += entries[other] != 0 & other != row ? 1 : 0;
        }

        ReadOnlySpan<(nint Start, double Factor)> changed = changes.AsSpan(0, count);
        switch (Dispatch.WidestLanes)
        {
            case 8: Eliminate<Lanes512>(pivotRow, changed); break;
            case 4: Eliminate<Lanes256>(pivotRow, changed); break;
            case 2: Eliminate<Lanes128>(pivotRow, changed); break;
            default: Eliminate<Lanes64>(pivotRow, changed); break;
        }

        foreach ((nint target, double factor) in changed)
            ((double*)target)[column] = factor * inverse;

        // Each edge has gained a multiple of the pivot's edge (Goldfarb and Reid, 1977).
        double others = 1 + overlaps[column], excess = others - pivot * pivot;
        for (int k = 0; k < lengths.Length; k++)
            lengths[k] = double.MaxNative(1, lengths[k] + pivotRow[k] * (pivotRow[k] * excess + 2 * overlaps[k]));
        lengths[column] = 1 + others * inverse * inverse;
    }

    /// <summary>
    /// Adds multiples of the pivot row to the changes' rows, and sums their old entries times those multiples. It goes down
    /// strips of columns, so that the pivot row and the sums stay in registers.
    /// </summary>
    private void Eliminate<T>(double* pivotRow, ReadOnlySpan<(nint Start, double Factor)> changed)
        where T : unmanaged, ILanes<T>
    {
        T* source = (T*)pivotRow, sums = (T*)products.Start;
        nint k = 0, vectors = Stride / T.Count;
        for (; k + 3 <= vectors; k += 3)
        {
            T first = source[k], second = source[k + 1], third = source[k + 2], firstSum = 0, secondSum = 0, thirdSum = 0;
            foreach (ref readonly (nint Start, double Factor) change in changed)
            {
                T* target = (T*)change.Start + k;
                T factor = change.Factor;
                firstSum = Update(target, factor, first, firstSum);
                secondSum = Update(target + 1, factor, second, secondSum);
                thirdSum = Update(target + 2, factor, third, thirdSum);
            }

            (sums[k], sums[k + 1], sums[k + 2]) = (firstSum, secondSum, thirdSum);
        }

        for (; k < vectors; k++)
        {
            T only = source[k], sum = 0;
            foreach (ref readonly (nint Start, double Factor) change in changed)
                sum = Update<T>((T*)change.Start + k, change.Factor, only, sum);
            sums[k] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Update<T>(T* target, T factor, T source, T sum)
        where T : unmanaged, ILanes<T>
    {
        T old = *target;
        *target = T.MultiplyAdd(factor, source, old);
        return T.MultiplyAdd(factor, old, sum);
    }
}

using FracKernel.Simd;

namespace FracKernel.Outer;

/// <summary>A dense matrix that gives each basic variable, a row, in terms of the non-basic ones, its columns.</summary>
internal sealed unsafe class Tableau(int columns)
{
    private const int Line = 8;
    private AlignedBuffer buffer = new();
    private int capacity;

    /// <summary>The length of a row: the columns, and zeros up to a whole number of vectors.</summary>
    public int Stride { get; } = (columns + Line - 1) / Line * Line;

    public int Rows { get; set; }

    public double* this[int row] => buffer.Start + (long)row * Stride;

    /// <summary>Adds a row of zeros.</summary>
    public double* Append()
    {
        if (Rows == capacity)
        {
            (AlignedBuffer old, buffer, capacity) = (buffer, new AlignedBuffer(), 2 * capacity + 64);
            new Span<double>(old.Start, Rows * Stride).CopyTo(buffer.Reserve(capacity * Stride));
            GC.KeepAlive(old);
        }

        new Span<double>(this[Rows], Stride).Clear();
        return this[Rows++];
    }

    public void Copy(int from, int to) => new Span<double>(this[from], Stride).CopyTo(new Span<double>(this[to], Stride));

    /// <summary>Exchanges the variable of a row with that of a column, given a copy of the column's entries.</summary>
    public void Pivot(int row, int column, ReadOnlySpan<double> entries)
    {
        double* pivotRow = this[row];
        double inverse = 1 / pivotRow[column];
        for (int k = 0; k < columns; k++)
            pivotRow[k] *= -inverse;
        pivotRow[column] = inverse;
        switch (Dispatch.WidestLanes)
        {
            case 8: Eliminate<Lanes512>(row, column, entries); break;
            case 4: Eliminate<Lanes256>(row, column, entries); break;
            case 2: Eliminate<Lanes128>(row, column, entries); break;
            default: Eliminate<Lanes64>(row, column, entries); break;
        }
    }

    private void Eliminate<T>(int row, int column, ReadOnlySpan<double> entries)
        where T : unmanaged, ILanes<T>
    {
        var source = (T*)this[row];
        (int vectors, double inverse) = (Stride / T.Count, this[row][column]);
        for (int other = 0; other < entries.Length; other++)
        {
            if (entries[other] == 0 || other == row)
                continue;
            var target = (T*)this[other];
            T factor = entries[other];
            for (nint k = 0; k < vectors; k++)
                target[k] = T.MultiplyAdd(factor, source[k], target[k]);
            ((double*)target)[column] = entries[other] * inverse;
        }
    }
}

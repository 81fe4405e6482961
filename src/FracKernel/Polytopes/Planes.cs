using FracKernel.Simd;

namespace FracKernel.Polytopes;

/// <summary>
/// The half-spaces (form + factor * other) . y &gt;= 0 of one solve, in homogeneous coordinates y = t (x, 1). Each is kept as
/// its parts, so that it is known exactly, and rounded, for speed.
/// </summary>
internal sealed class Planes
{
    private readonly ExactNumber partial = new();
    private double[] numbers = [], fixedValues = [];
    private int[] free = [];
    private int count;

    /// <summary>The coordinates of y: the variables, then t.</summary>
    public int Size { get; private set; }

    /// <summary>The variables that their bounds do not fix.</summary>
    public ReadOnlySpan<int> Free => free.AsSpan(0, FreeCount);

    public int FreeCount { get; private set; }

    /// <summary>The value of each fixed variable, 0 for a free one, and 1 for t.</summary>
    public ReadOnlySpan<double> FixedValues => fixedValues.AsSpan(0, Size);

    public long Bytes => (long)count * Stride * sizeof(double);

    private int Stride => 3 * Size + 1;

    public void Reset(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        (Size, FreeCount, count) = (lower.Length + 1, 0, 0);
        Room.For(ref free, Size);
        Room.For(ref fixedValues, Size)[^1] = 1;
        for (int j = 0; j < lower.Length; j++)
        {
            fixedValues[j] = lower[j] == upper[j] ? lower[j] : 0;
            if (lower[j] != upper[j])
                free[FreeCount++] = j;
        }
    }

    /// <summary>Adds the half-space sign * (form + factor * other) &gt;= 0, and gives its number.</summary>
    public int Add(int sign, ReadOnlySpan<double> form, double factor = 0, ReadOnlySpan<double> other = default)
    {
        Span<double> record = Room.For(ref numbers, (count + 1) * Stride)[(count * Stride)..];
        for (int j = 0; j < Size; j++)
        {
            record[Size + j] = sign * form[j];
            record[2 * Size + j] = other.IsEmpty ? 0 : sign * other[j];
            record[j] = other.IsEmpty ? record[Size + j] : Math.FusedMultiplyAdd(factor, record[2 * Size + j], record[Size + j]);

            // A rounded zero must be a true one.
            if (record[j] == 0 && factor != 0 && record[2 * Size + j] != 0 && Math.Abs(record[Size + j]) < 1e-280)
                record[j] = double.Epsilon;
        }

        // A plane that overflowed becomes 0 >= 0, which cuts nothing.
        record[^1] = factor;
        if (!double.IsFinite(Small.MaxMagnitude(record)))
            record.Clear();
        return count++;
    }

    /// <summary>The coefficients, each rounded once.</summary>
    public ReadOnlySpan<double> Rounded(int plane) => numbers.AsSpan(plane * Stride, Size);

    /// <summary>Adds <paramref name="scale"/> times one coefficient to a number.</summary>
    public void AddCoefficient(ExactNumber sum, int plane, int column, ExactNumber scale)
    {
        ReadOnlySpan<double> record = numbers.AsSpan(plane * Stride, Stride);
        sum.AddProduct(scale, record[Size + column]);
        partial.Clear();
        partial.AddProduct(scale, record[2 * Size + column]);
        sum.AddProduct(partial, record[^1]);
    }
}

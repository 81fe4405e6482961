using System.Runtime.InteropServices;

namespace FracKernel.Highs;

/// <summary>Sparse rows lower &lt;= a . x &lt;= upper, stored one after another. Within a row the indices rise.</summary>
internal sealed class RowList
{
    private readonly List<int> starts = [0];
    private readonly List<int> indices = [];
    private readonly List<double> values = [];
    private readonly List<double> lower = [];
    private readonly List<double> upper = [];

    public int Count => lower.Count;

    public ReadOnlySpan<int> Starts => CollectionsMarshal.AsSpan(starts);

    public ReadOnlySpan<int> AllIndices => CollectionsMarshal.AsSpan(indices);

    public ReadOnlySpan<double> AllValues => CollectionsMarshal.AsSpan(values);

    public ReadOnlySpan<double> Lower => CollectionsMarshal.AsSpan(lower);

    public ReadOnlySpan<double> Upper => CollectionsMarshal.AsSpan(upper);

    public ReadOnlySpan<int> Indices(int row) => AllIndices[starts[row]..starts[row + 1]];

    public ReadOnlySpan<double> Values(int row) => AllValues[starts[row]..starts[row + 1]];

    /// <summary>Adds an entry to the row that <see cref="EndRow"/> will close.</summary>
    public void Put(int index, double value)
    {
        indices.Add(index);
        values.Add(value);
    }

    public void Put(ReadOnlySpan<int> rowIndices, ReadOnlySpan<double> rowValues, double factor = 1)
    {
        indices.AddRange(rowIndices);
        values.AddRange(rowValues);
        foreach (ref double value in CollectionsMarshal.AsSpan(values)[^rowValues.Length..])
            value *= factor;
    }

    public void EndRow(double lowerLimit, double upperLimit)
    {
        starts.Add(values.Count);
        lower.Add(lowerLimit);
        upper.Add(upperLimit);
    }

    public void AddAll(RowList other)
    {
        for (int row = 0; row < other.Count; row++)
        {
            Put(other.Indices(row), other.Values(row));
            EndRow(other.lower[row], other.upper[row]);
        }
    }

    /// <summary>Keeps the first <paramref name="count"/> rows.</summary>
    public void Truncate(int count)
    {
        CollectionsMarshal.SetCount(indices, starts[count]);
        CollectionsMarshal.SetCount(values, starts[count]);
        CollectionsMarshal.SetCount(starts, count + 1);
        CollectionsMarshal.SetCount(lower, count);
        CollectionsMarshal.SetCount(upper, count);
    }
}

using static System.FormattableString;

namespace FracKernel.Highs;

/// <summary>
/// Keeps from HiGHS the numbers that make it hang, corrupt its heap, or solve another problem without saying so.
/// </summary>
internal static class Screening
{
    /// <summary>HiGHS drops a matrix entry of this size or less.</summary>
    public const double SmallestEntry = 1e-12;

    /// <summary>HiGHS takes a limit or cost of this size or more for infinite.</summary>
    public const double Infinite = 1e20;

    private const double LargestEntry = 1e15;

    public static void CheckCosts(ReadOnlySpan<double> costs)
    {
        foreach (double cost in costs)
            Require(Math.Abs(cost) < Infinite, "the cost", cost);
    }

    /// <summary>A huge limit may only be one that relaxes the problem when it is taken for infinite.</summary>
    public static void CheckLimits(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        for (int k = 0; k < lower.Length; k++)
        {
            Require(lower[k] < Infinite, "the lower limit", lower[k]);
            Require(upper[k] > -Infinite, "the upper limit", upper[k]);
        }
    }

    /// <summary>
    /// The rows from <paramref name="first"/> on, as HiGHS may see them. An entry that it would drop widens its row's limits by
    /// all that it can contribute; on an unbounded column that is not possible, and <paramref name="isRelaxation"/> is cleared.
    /// </summary>
    public static RowList Clean(
        RowList rows, int first, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ref bool isRelaxation)
    {
        CheckLimits(rows.Lower[first..], rows.Upper[first..]);
        var clean = new RowList();
        for (int row = first; row < rows.Count; row++)
        {
            ReadOnlySpan<int> indices = rows.Indices(row);
            ReadOnlySpan<double> values = rows.Values(row);
            double slack = 0;
            for (int k = 0; k < indices.Length; k++)
            {
                (int column, double size) = (indices[k], Math.Abs(values[k]));
                Require(column > (k == 0 ? -1 : indices[k - 1]) && column < lower.Length, "the repeated or stray index", column);
                Require(size < LargestEntry, "the entry", values[k]);
                if (size > SmallestEntry)
                    clean.Put(column, values[k]);
                else if (Math.Max(-lower[column], upper[column]) is < Infinite and var reach)
                    slack += size * reach;
                else
                    isRelaxation &= size == 0;
            }

            clean.EndRow(rows.Lower[row] - slack, rows.Upper[row] + slack);
        }

        return clean;
    }

    private static void Require(bool holds, string what, double value)
    {
        if (!holds)
            throw new ArithmeticException(Invariant($"{what} {value} cannot be passed to HiGHS"));
    }
}

using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// Finds the mixture of a nonnegative matrix's rows whose least entry is greatest: the simplex method on max 1.y with A y &lt;=
/// 1, whose multipliers are the mixture. It guides a search and proves nothing.
/// </summary>
internal sealed class MatrixGame
{
    private const int MostPivots = 64, FewColumns = 1024;
    private const double Tolerance = 1e-11;
    private double[] tableau = [];
    private int rows, columns;

    private int Width => columns + rows + 1;

    /// <summary>Makes room for a matrix, which <see cref="Row"/> then takes.</summary>
    public void Reset(int rows, int columns)
    {
        (this.rows, this.columns) = (rows, columns);
        Room.For(ref tableau, checked((rows + 1) * Width)).Clear();
    }

    public Span<double> Row(int row) => Line(row)[..columns];

    /// <summary>A weight for each row; all are zero if a column is, or if a limit is reached.</summary>
    public ReadOnlySpan<double> Solve(Budget budget)
    {
        Span<double> costs = Line(rows);
        costs[..columns].Fill(-1);
        for (int row = 0; row < rows; row++)
            Line(row)[columns + row] = Line(row)[^1] = 1;
        for (int pivots = 0; pivots < MostPivots && Entering(costs[..^1]) is >= 0 and var column; pivots++)
        {
            if (Leaving(column) is not (>= 0 and var leaving) || (columns > FewColumns && budget.IsSpent()))
            {
                costs.Clear();
                break;
            }

            Small.Divide(Line(leaving), Line(leaving)[column]);
            for (int row = 0; row <= rows; row++)
            {
                if (row != leaving)
                    Small.AddScaled(Line(row), -Line(row)[column], Line(leaving));
            }
        }

        return costs.Slice(columns, rows);
    }

    private Span<double> Line(int row) => tableau.AsSpan(row * Width, Width);

    private static int Entering(ReadOnlySpan<double> costs)
    {
        int least = 0;
        for (int column = 1; column < costs.Length; column++)
            least = costs[column] < costs[least] ? column : least;
        return costs[least] < -Tolerance ? least : -1;
    }

    private int Leaving(int column)
    {
        (int leaving, double least) = (-1, double.PositiveInfinity);
        for (int row = 0; row < rows; row++)
        {
            if (Line(row)[column] > Tolerance && Line(row)[^1] / Line(row)[column] < least)
                (leaving, least) = (row, Line(row)[^1] / Line(row)[column]);
        }

        return leaving;
    }
}

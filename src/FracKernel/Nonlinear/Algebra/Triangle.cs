using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Nonlinear;

/// <summary>
/// Cholesky's factorisation on the lower triangle of a matrix by rows: in place, and stopped by a spent budget.
/// </summary>
internal static class Triangle
{
    private const int RowsBetweenPolls = 64;

    /// <summary>
    /// Replaces A by L with L L' = A; false if a pivot is not positive. Success proves that A plus <see cref="Doubt"/> times
    /// its diagonal is positive semidefinite.
    /// </summary>
    public static bool Factor(Span<double> matrix, int n, Budget budget)
    {
        for (int i = 0; i < n; i++)
        {
            Span<double> row = matrix.Slice(i * n, n);
            for (int j = 0; j < i; j++)
                row[j] = (row[j] - Numbers.Dot(row[..j], matrix.Slice(j * n, j))) / matrix[j * n + j];
            double pivot = row[i] - Numbers.Dot(row[..i], row[..i]);
            if (!(pivot > 0 && double.IsFinite(pivot)) || IsInterrupted(i, budget))
                return false;
            row[i] = Math.Sqrt(pivot);
        }

        return true;
    }

    /// <summary>Entry i, j of L L' - A is at most about (n + 1) u sqrt(A_ii A_jj), and a row has n of those.</summary>
    public static double Doubt(int n) => n * (n + 2.0) * Numbers.Epsilon;

    /// <summary>Writes the inverse of a factor, with zeros above the diagonal; false if the budget ran out.</summary>
    public static bool Invert(ReadOnlySpan<double> factor, int n, Span<double> inverse, Budget budget)
    {
        inverse[..(n * n)].Clear();
        for (int i = 0; i < n; i++)
        {
            Span<double> row = inverse.Slice(i * n, i + 1);
            row[i] = 1 / factor[i * n + i];
            for (int j = 0; j < i; j++)
            {
                if (factor[i * n + j] != 0)
                    Numbers.AddMultiple(row[..(j + 1)], -factor[i * n + j] * row[i], inverse.Slice(j * n, j + 1));
            }

            if (IsInterrupted(i, budget))
                return false;
        }

        return true;
    }

    private static bool IsInterrupted(int row, Budget budget) =>
        row % RowsBetweenPolls == RowsBetweenPolls - 1 && budget.IsSpent();
}

using System.Runtime.CompilerServices;

namespace FracKernel.Global;

/// <summary>The factorisation L D L' of a tiny symmetric matrix, in place on its lower triangle, without allocating.</summary>
internal static class Cholesky
{
    /// <summary>
    /// Factors until a pivot is not above <paramref name="least"/> times its diagonal entry; gives the pivots that were.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Factor(Span<double> matrix, int n, double least = 0)
    {
        for (int i = 0; i < n; i++)
        {
            double diagonal = matrix[i * n + i], pivot = diagonal;
            for (int j = 0; j < i; j++)
            {
                double entry = matrix[i * n + j];
                for (int k = 0; k < j; k++)
                    entry -= matrix[i * n + k] * matrix[k * n + k] * matrix[j * n + k];
                pivot -= entry * (matrix[i * n + j] = entry / matrix[j * n + j]);
            }

            if (!(pivot > least * Math.Abs(diagonal)))
                return i;
            matrix[i * n + i] = pivot;
        }

        return n;
    }

    /// <summary>
    /// Replaces b by the solution of A x = b and gives true, if A is clearly positive definite. Otherwise it gives false and a
    /// direction x with x' A x about 0 or less, and b . x &gt;= 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Solve(Span<double> matrix, Span<double> b)
    {
        int n = b.Length, rank = Factor(matrix, n, least: 1e-12), last = Math.Min(rank, n - 1);
        for (int i = 1; i <= last; i++)
        {
            for (int j = 0; j < i; j++)
                b[i] -= matrix[i * n + j] * b[j];
        }

        for (int i = 0; i < n; i++)
            b[i] = rank == n ? b[i] / matrix[i * n + i] : i == rank ? (b[i] < 0 ? -1 : 1) : 0;
        for (int i = last; i > 0; i--)
        {
            for (int j = 0; j < i; j++)
                b[j] -= matrix[i * n + j] * b[i];
        }

        return rank == n;
    }

    /// <summary>Entry j, j of the inverse, from the factors: w' D^-1 w, where L w is the unit vector j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public static double InverseDiagonal(ReadOnlySpan<double> factors, int n, int j)
    {
        Span<double> w = stackalloc double[Capacity.Variables];
        double sum = 0;
        for (int i = j; i < n; i++)
        {
            w[i] = i == j ? 1 : 0;
            for (int k = j; k < i; k++)
                w[i] -= factors[i * n + k] * w[k];
            sum += w[i] * w[i] / factors[i * n + i];
        }

        return sum;
    }
}

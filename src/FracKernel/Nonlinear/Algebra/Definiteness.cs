using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Nonlinear;

/// <summary>Tests of a symmetric matrix, given as the products of a quadratic form.</summary>
internal static class Definiteness
{
    /// <summary>The matrix, by rows.</summary>
    public static double[] Matrix(IEnumerable<Product> products, int n)
    {
        double[] matrix = new double[n * n];
        foreach ((int row, int column, double value) in products)
            matrix[column * n + row] = matrix[row * n + column] += row == column ? value : value / 2;
        return matrix;
    }

    /// <summary>
    /// Whether sign times the form is never negative, once its diagonal is raised by a few roundings for each row. A singular
    /// matrix cannot be told from one that is indefinite by less than that.
    /// </summary>
    public static bool IsSemidefinite(ReadOnlySpan<Product> products, int sign, Budget budget)
    {
        // Only the variables with a square get a place, counting from 1.
        (int last, int n) = (0, 0);
        foreach (Product product in products)
            last = Math.Max(last, product.Row);
        int[] places = new int[last + 1];
        foreach ((int row, int column, double value) in products)
        {
            if (row == column && !(sign * value > 0))
                return false;
            places[row] = row == column ? ++n : places[row];
        }

        double[] matrix = new double[n * n];
        double raised = 1 + 4 * (n + 2) * Numbers.Epsilon;
        foreach ((int row, int column, double value) in products)
        {
            if (places[row] == 0 || places[column] == 0)
                return false;
            matrix[(places[row] - 1) * n + places[column] - 1] += sign * value * (row == column ? raised : 0.5);
        }

        return Triangle.Factor(matrix, n, budget);
    }

    /// <summary>Proves that alpha A + beta B is positive definite, rounding allowed for. B has no zero on its diagonal.</summary>
    public static bool IsDefinite(double alpha, double[] a, double beta, double[] b, int n, Budget budget)
    {
        // The errors E of the entries are outweighed by a diagonal of sum_k |E_jk| s_j / s_k, for any positive s.
        double[] matrix = new double[n * n], scales = [.. Enumerable.Range(0, n).Select(j => Math.Sqrt(Math.Abs(b[j * n + j])))];
        for (int j = 0; j < n; j++)
        {
            double doubt = 0;
            for (int k = 0, place = j * n; k < n; k++, place++)
            {
                matrix[place] = alpha * a[place] + beta * b[place];
                doubt += 3 * Numbers.Epsilon * (Math.Abs(alpha * a[place]) + Math.Abs(beta * b[place])) * scales[j] / scales[k];
            }

            matrix[j * n + j] -= doubt + Triangle.Doubt(n) * Math.Abs(matrix[j * n + j]);
        }

        return Triangle.Factor(matrix, n, budget);
    }
}

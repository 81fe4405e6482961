using System.Numerics;
using FracKernel.Parametric;
using FracKernel.Problems;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace FracKernel.Nonlinear;

/// <summary>The only user of MathNet.Numerics, which is therefore not loaded until an eigenproblem is solved.</summary>
internal static class Eigen
{
    // A decomposition cannot be interrupted. A larger one than this runs on a thread of its own, which a limit leaves behind.
    private const int LargestInline = 100, MillisecondsBetweenPolls = 10;

    /// <summary>MathNet takes a native provider, such as MKL, if the host refers to its package.</summary>
    public static string Provider => $"MathNet.Numerics {Version}, {LinearAlgebraControl.Provider}";

    private static string? Version => typeof(LinearAlgebraControl).Assembly.GetName().Version?.ToString(3);

    /// <summary>
    /// The solutions of A x = value B x with the least and the greatest value, with x'Bx = 1; null if the budget ran out.
    /// </summary>
    public static (double[] Least, double[] Greatest)? Extremes(double[] a, double[] b, int n, Budget budget)
    {
        // With B = L L', the problem is that of the symmetric matrix L^-1 A L^-T, and x = L^-T y.
        double[] factor = [.. b], inverse = new double[n * n], vectors = new double[n * n];
        if (!Triangle.Factor(factor, n, budget) || !Triangle.Invert(factor, n, inverse, budget))
            return null;
        if (Apply(inverse, a, n, budget) is not { } half || Apply(inverse, half, n, budget) is not { } reduced)
            return null;
        double largest = Numbers.Largest(reduced);
        if (!double.IsFinite(largest))
            return null;
        reduced = Array.ConvertAll(reduced, entry => entry / Numbers.Scale(largest));
        void Decompose() =>
            LinearAlgebraControl.Provider.EigenDecomp(true, n, reduced, vectors, new Complex[n], new double[n * n]);
        if (n <= LargestInline)
            Decompose();
        else if (!RunAside(Decompose, budget))
            return null;

        double[] Restore(int column)
        {
            double[] x = new double[n];
            for (int k = 0; k < n; k++)
                Numbers.AddMultiple(x, vectors[column * n + k], inverse.AsSpan(k * n, n));
            return x;
        }

        return (Restore(0), Restore(n - 1));
    }

    private static bool RunAside(Action action, Budget budget)
    {
        Task work = Task.Factory.StartNew(action, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        while (!work.Wait(MillisecondsBetweenPolls))
        {
            if (budget.IsSpent())
                return false;
        }

        return true;
    }

    /// <summary>A lower triangle times the transpose of a matrix.</summary>
    private static double[]? Apply(double[] triangle, double[] matrix, int n, Budget budget)
    {
        double[] product = new double[n * n];
        for (int i = 0; i < n && !budget.IsSpent(); i++)
        {
            for (int j = 0; j < n; j++)
                product[i * n + j] = Numbers.Dot(triangle.AsSpan(i * n, i + 1), matrix.AsSpan(j * n, i + 1));
        }

        return budget.IsSpent() ? null : product;
    }
}

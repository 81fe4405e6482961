using System.Runtime.CompilerServices;
using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>Lays a <see cref="Problem"/> out as spans, in arrays that are kept for the next one.</summary>
internal sealed class DenseSum
{
    private double[] lower = [], upper = [], numerators = [], denominators = [];
    private double[] weights = [], rows = [], rowLower = [], rowUpper = [];
    private Transform[] transforms = [];

    public SumProblem View(Problem problem, Budget budget)
    {
        (int n, int m, int rowCount) = (problem.Variables.Length, problem.Ratios.Length, problem.Constraints.Length);
        (bool weighted, bool transformed) = CopyTerms(problem.Ratios.AsSpan(), n + 1, budget);
        var view = new SumProblem
        {
            Sense = problem.Sense,
            TakesLargest = m > 1 && problem.Aggregate != Aggregate.Sum,
            Lower = Room.For(ref lower, n),
            Upper = Room.For(ref upper, n),
            Numerators = numerators.AsSpan(0, m * (n + 1)),
            Denominators = denominators.AsSpan(0, m * (n + 1)),
            Weights = weights.AsSpan(0, weighted ? m : 0),
            Transforms = transforms.AsSpan(0, transformed ? m : 0),
            Rows = Room.For(ref rows, checked(rowCount * n)),
            RowLower = Room.For(ref rowLower, rowCount),
            RowUpper = Room.For(ref rowUpper, rowCount),
        };
        for (int j = 0; j < n; j++)
            (lower[j], upper[j]) = (problem.Variables[j].Lower, problem.Variables[j].Upper);
        for (int k = 0; k < rowCount; k++)
        {
            budget.CheckAt(k, 8L * n);
            Constraint row = problem.Constraints[k];
            row.Form.CopyCoefficientsTo(rows.AsSpan(k * n, n));
            (rowLower[k], rowUpper[k]) = (row.Lower - row.Form.Constant, row.Upper - row.Form.Constant);
        }

        return view;
    }

    /// <summary>Tells whether any term has a weight other than 1, and whether any has a transform.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (bool Weighted, bool Transformed) CopyTerms(ReadOnlySpan<Term> terms, int size, Budget budget)
    {
        Span<double> above = Room.For(ref numerators, checked(terms.Length * size));
        Span<double> below = Room.For(ref denominators, above.Length), weight = Room.For(ref weights, terms.Length);
        Span<Transform> transform = Room.For(ref transforms, terms.Length);
        (bool weighted, bool transformed) = (false, false);
        for (int i = 0; i < terms.Length; i++)
        {
            budget.CheckAt(i, 16L * size);
            Copy(terms[i].Numerator, above.Slice(i * size, size));
            Copy(terms[i].Denominator, below.Slice(i * size, size));
            weighted |= (weight[i] = terms[i].Weight) != 1;
            transformed |= (transform[i] = terms[i].Transform) != Transform.Identity;
        }

        return (weighted, transformed);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(LinearForm form, Span<double> dense)
    {
        ReadOnlySpan<double> coefficients = form.Coefficients;
        if (!form.IsDense)
            form.CopyCoefficientsTo(dense[..^1]);
        for (int j = 0; j < coefficients.Length && form.IsDense; j++)
            dense[j] = coefficients[j];
        dense[^1] = form.Constant;
    }
}

using System.Runtime.CompilerServices;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>Lays a <see cref="Problem"/> out as spans, in arrays that are kept for the next one.</summary>
internal sealed class DenseSum
{
    private double[] lower = [], upper = [], numerators = [], denominators = [];
    private double[] weights = [], rows = [], rowLower = [], rowUpper = [];
    private Transform[] transforms = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SumProblem View(Problem problem)
    {
        (int n, int m, int rowCount) = (problem.Variables.Length, problem.Ratios.Length, problem.Constraints.Length);
        var view = new SumProblem
        {
            Sense = problem.Sense,
            TakesLargest = m > 1 && problem.Aggregate != Aggregate.Sum,
            Lower = Room.For(ref lower, n),
            Upper = Room.For(ref upper, n),
            Numerators = Room.For(ref numerators, checked(m * (n + 1))),
            Denominators = Room.For(ref denominators, m * (n + 1)),
            Weights = Room.For(ref weights, m),
            Transforms = Room.For(ref transforms, m),
            Rows = Room.For(ref rows, checked(rowCount * n)),
            RowLower = Room.For(ref rowLower, rowCount),
            RowUpper = Room.For(ref rowUpper, rowCount),
        };
        for (int j = 0; j < n; j++)
            (lower[j], upper[j]) = (problem.Variables[j].Lower, problem.Variables[j].Upper);
        for (int i = 0; i < m; i++)
        {
            ref readonly Term term = ref problem.Ratios.ItemRef(i);
            Copy(term.Numerator, numerators.AsSpan(i * (n + 1), n + 1));
            Copy(term.Denominator, denominators.AsSpan(i * (n + 1), n + 1));
            (weights[i], transforms[i]) = (term.Weight, term.Transform);
        }

        for (int k = 0; k < rowCount; k++)
        {
            Constraint row = problem.Constraints[k];
            row.Form.CopyCoefficientsTo(rows.AsSpan(k * n, n));
            (rowLower[k], rowUpper[k]) = (row.Lower - row.Form.Constant, row.Upper - row.Form.Constant);
        }

        return view;
    }

    private static void Copy(in LinearForm form, Span<double> dense)
    {
        form.CopyCoefficientsTo(dense[..^1]);
        dense[^1] = form.Constant;
    }
}

using System.Numerics.Tensors;
using FracKernel.Highs;
using FracKernel.Kernels;
using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel;

/// <summary>
/// Maximises one ratio f . x / g . x after another over the same cone, where every row . x &lt;= 0 and g . x &gt; 0. One linear
/// program with g . x = 1 keeps its basis throughout, and holds only the rows that it needs. Use one for each thread.
/// </summary>
/// <remarks>Give numbers near 1. The answer is the simplex method's word, with the multipliers from which to prove it.</remarks>
public sealed class ConeRatioSolver : IDisposable
{
    // The program's first rows are g . x = 1 and f . x <= ceiling.
    private const int OwnRows = 2;
    private const double Tolerance = 1e-13;
    private readonly Budget budget = new();
    private readonly Workspace workspace;
    private readonly LinearProgram program;
    private readonly double[][] columns;
    private readonly double[] activities;

    // The rows are reordered so that those which were ever violated, and likely will be again, come first.
    private readonly int[] order;
    private readonly List<int> held = [];
    private int suspects;
    private bool isBusy;

    /// <summary>A solver for a cone.</summary>
    /// <param name="isFree">For each variable, whether it may be negative.</param>
    /// <param name="rows">For each row in turn, one coefficient per variable.</param>
    /// <exception cref="ArgumentException">The lengths do not fit, or a number is not finite.</exception>
    public ConeRatioSolver(ReadOnlySpan<bool> isFree, ReadOnlySpan<double> rows)
    {
        if (isFree.IsEmpty || rows.IsEmpty || rows.Length % isFree.Length != 0 || !TensorPrimitives.IsFiniteAll(rows))
            throw new ArgumentException("There must be a row, and each needs a finite number for each variable.", nameof(rows));
        workspace = new Workspace(budget);
        program = workspace.CreateProgram(isFree.Length);
        (columns, activities) = (new double[isFree.Length][], new double[rows.Length / isFree.Length]);
        order = [.. Enumerable.Range(0, activities.Length)];
        for (int j = 0; j < columns.Length; j++)
        {
            (program.Lower[j], program.Upper[j]) = (isFree[j] ? double.NegativeInfinity : 0, double.PositiveInfinity);
            columns[j] = new double[activities.Length];
            for (int row = 0; row < activities.Length; row++)
                columns[j][row] = rows[row * columns.Length + j];
        }
    }

    /// <summary>Solves for one ratio, starting from the last one's basis.</summary>
    /// <param name="numerator">f.</param>
    /// <param name="denominator">g.</param>
    /// <param name="ceiling">A value that the ratio stays below. If it does not, the status is <c>Unbounded</c>.</param>
    /// <param name="x">Receives the point, with g . x = 1, if the status is <c>Optimal</c>.</param>
    /// <param name="multipliers">Likewise receives the dual solution: a number of 0 or more for each row.</param>
    /// <param name="options">The limits.</param>
    /// <param name="cancellationToken">Stops the solve.</param>
    /// <exception cref="ArgumentException">A length is wrong.</exception>
    public Status Maximize(
        ReadOnlySpan<double> numerator,
        ReadOnlySpan<double> denominator,
        double ceiling,
        Span<double> x,
        Span<double> multipliers,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        Require.Length(numerator.Length, columns.Length, nameof(numerator));
        Require.Length(denominator.Length, columns.Length, nameof(denominator));
        Require.Length(x.Length, columns.Length, nameof(x));
        Require.Length(multipliers.Length, activities.Length, nameof(multipliers));
        if (!TensorPrimitives.IsFiniteAll(numerator) || !TensorPrimitives.IsFiniteAll(denominator) || !double.IsFinite(ceiling))
            return Status.Invalid;
        using var turn = new Turn(ref isBusy, nameof(ConeRatioSolver));
        budget.Start(options ?? SolverOptions.Default, cancellationToken);
        SetRatio(numerator, denominator, ceiling);
        Outcome outcome = SolveWithAllRows();
        if (outcome != Outcome.Optimal)
            return outcome == Outcome.Infeasible ? Status.Infeasible : Status.Limit;

        program.Point.CopyTo(x);
        program.DenoiseDuals();
        multipliers.Clear();
        for (int k = 0; k < held.Count; k++)
            multipliers[order[held[k]]] = Math.Max(0, -program.Duals[OwnRows + k]);
        return program.IsBinding(1) ? Status.Unbounded : Status.Optimal;
    }

    /// <inheritdoc/>
    public void Dispose() => workspace.Dispose();

    private void SetRatio(ReadOnlySpan<double> numerator, ReadOnlySpan<double> denominator, double ceiling)
    {
        TensorPrimitives.Negate(numerator, program.Cost);
        int[] kept = [.. Enumerable.Range(0, program.Rows.Count).Where(row => row < OwnRows || program.IsBinding(row))];
        int[] binding = [.. kept.Skip(OwnRows).Select(row => held[row - OwnRows])];
        program.Rewrite(0, kept);
        held.Clear();
        for (int j = 0; j < columns.Length; j++)
            program.Rows.Put(j, denominator[j]);
        program.Rows.EndRow(1, 1);
        for (int j = 0; j < columns.Length; j++)
            program.Rows.Put(j, numerator[j]);
        program.Rows.EndRow(double.NegativeInfinity, ceiling);
        Array.ForEach(binding, Hold);
    }

    private Outcome SolveWithAllRows()
    {
        for (; !budget.IsSpent(); budget.Nodes++)
        {
            Outcome outcome = program.Solve();
            if (outcome != Outcome.Optimal || (MostViolated(suspects) ?? NewSuspect()) is not { } row)
                return outcome;
            Hold(row);
        }

        return Outcome.Interrupted;
    }

    private void Hold(int row)
    {
        held.Add(row);
        for (int j = 0; j < columns.Length; j++)
            program.Rows.Put(j, columns[j][row]);
        program.Rows.EndRow(double.NegativeInfinity, 0);
    }

    private int? NewSuspect()
    {
        if (MostViolated(activities.Length) is not { } row)
            return null;
        if (row < suspects)
            return row;
        (order[row], order[suspects]) = (order[suspects], order[row]);
        foreach (double[] column in columns)
            (column[row], column[suspects]) = (column[suspects], column[row]);
        return suspects++;
    }

    private int? MostViolated(int count)
    {
        Span<double> first = activities.AsSpan(0, count);
        first.Clear();
        for (int j = 0; j < columns.Length; j++)
        {
            if (program.Point[j] != 0)
                Numbers.AddMultiple(first, program.Point[j], columns[j].AsSpan(0, count));
        }

        foreach (int row in held)
            first[row] = 0;
        return count > 0 && TensorPrimitives.Max<double>(first) is > Tolerance and var most ? first.IndexOf(most) : null;
    }
}

using System.Numerics.Tensors;
using FracKernel.Highs;
using FracKernel.Problems;

namespace FracKernel.Parametric;

/// <summary>A linear program solved by HiGHS; with <paramref name="integer"/> flags, a mixed-integer one.</summary>
internal sealed class HighsProgram(int columns, Budget budget, bool[]? integer = null) : LinearProgram(columns), IDisposable
{
    // HiGHS's tolerances are absolute and go only so low: larger numbers make them finer.
    private const double CostLift = 1024, RowLift = 64, MostRowLift = 1 << 24;

    // Any gap below 1 settles the sign of the optimum, which is all that a parametric method needs.
    private const double IntegerGap = 0.9;
    private readonly double[] liftedCost = new double[columns];
    private HighsModel? model;
    private int[]? basis;
    private bool isPassed;

    /// <inheritdoc cref="HighsModel.MostNodes"/>
    public int MostNodes { get; set; } = int.MaxValue;

    /// <summary>The bound that HiGHS claims for a mixed-integer program.</summary>
    public double IntegerBound { get; private set; }

    /// <summary>Whether an interrupted solve left a point.</summary>
    public bool HasPoint { get; private set; }

    /// <summary>The last basis, or the one to start from after a <see cref="Rewrite"/>; null if there is none.</summary>
    public int[]? Basis { get => basis; set => basis = value; }

    protected override double DualNoise => 1e-13;

    public override Outcome Solve(int pivots = int.MaxValue)
    {
        if (budget.IsSpent())
            return Unsolved();
        model ??= new HighsModel(IntegerGap) { MayRunAside = true };
        try
        {
            Send(model);
        }
        catch (ArithmeticException)
        {
            (isPassed, HasPoint, basis) = (false, false, null);
            return Outcome.Failed;
        }

        model.MostNodes = MostNodes;
        Outcome outcome = model.Run(budget, pivots);
        if (model.IsLeftRunning)
        {
            Dispose();
            return Unsolved();
        }

        HasPoint = outcome is Outcome.Optimal or Outcome.Paused || (outcome == Outcome.Interrupted && model.HasPoint);
        (basis, IntegerBound) = integer is null ? (model.GetBasis(), double.NaN) : (null, model.IntegerBound / CostLift);
        if (HasPoint)
            model.GetSolution(Point, Duals);
        else if (outcome == Outcome.Infeasible)
            model.GetDualRay(Duals);
        TensorPrimitives.Divide(Duals, CostLift, Duals);
        return outcome;
    }

    /// <summary>After an unbounded solve, reads its point and writes its direction.</summary>
    public void GetRay(Span<double> ray)
    {
        model!.GetSolution(Point, Duals);
        model.GetPrimalRay(ray);
    }

    public override bool IsBinding(int row) => Cost.Length + row < basis?.Length && basis[Cost.Length + row] != HighsModel.Basic;

    public override void Rewrite(int first, ReadOnlySpan<int> survivors)
    {
        int kept = Cost.Length + first;
        if (basis?.Length == Cost.Length + Rows.Count)
        {
            for (int k = 0; k < survivors.Length; k++)
                basis[kept + k] = basis[Cost.Length + survivors[k]];
            basis = basis[..(kept + survivors.Length)];
        }
        else
        {
            basis = null;
        }

        Rows.Truncate(first);
        isPassed = false;
    }

    /// <summary>Frees the instance of HiGHS. A later solve makes a new one.</summary>
    public void Dispose()
    {
        model?.Dispose();
        (model, isPassed) = (null, false);
    }

    private Outcome Unsolved()
    {
        (HasPoint, IntegerBound) = (false, double.NegativeInfinity);
        return Outcome.Interrupted;
    }

    private void Send(HighsModel target)
    {
        TensorPrimitives.Multiply(Cost, CostLift, liftedCost);
        if (isPassed && integer is null)
        {
            target.SetCosts(liftedCost);
            target.SetBounds(Lower, Upper);
            target.AddNewRows(Rows);
            return;
        }

        target.Pass(
            liftedCost, Lower, Upper, integer is null ? Rows : Lift(Rows), integer, integer is null ? 0 : CostLift * Offset);
        isPassed = true;
        if (basis is not null)
            target.SetBasis([.. basis, .. Enumerable.Repeat(HighsModel.Basic, Cost.Length + Rows.Count - basis.Length)]);
    }

    // Beside a big M, a row's other entries are tiny: lift it until they count for more than the tolerance.
    private static RowList Lift(RowList rows)
    {
        var lifted = new RowList();
        for (int row = 0; row < rows.Count; row++)
        {
            double least = 1;
            foreach (double value in rows.Values(row))
                least = value == 0 ? least : Math.Min(least, Math.Abs(value));
            double lift = Math.Min(RowLift * Numbers.InverseScale(Math.Sqrt(least)), MostRowLift);
            lifted.Put(rows.Indices(row), rows.Values(row), lift);
            lifted.EndRow(lift * rows.Lower[row], lift * rows.Upper[row]);
        }

        return lifted;
    }
}

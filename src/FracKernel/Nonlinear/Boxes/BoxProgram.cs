using FracKernel.Highs;
using FracKernel.Parametric;
using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel.Nonlinear;

/// <summary>
/// Bounds a quadratic from below on the part of [-1, 1]^n that some rows leave. Adding d_j (h_j^2 - 1), which is never positive,
/// makes it convex. The bound is that of the Lagrangian's tangent at the convex minimum, so it holds whatever the solver found.
/// </summary>
internal sealed class BoxProgram(int n, Budget budget)
{
    // The least curvature, as a part of the model's variation.
    private const double Regular = 1e-8;

    // The shifts that are tried, as parts of what makes the diagonal dominant.
    private static readonly double[] Shares = [0, 1.0 / 1024, 1.0 / 128, 1.0 / 32, 0.125, 0.25, 0.5, 1.001];
    private readonly List<Interval> limits = [];
    private readonly double[] tangent = new double[n];
    private double[] entries = [];

    public QuadraticProgram Program { get; } = new(budget);

    /// <summary>The d_j: the most that convexity costs the bound in each coordinate.</summary>
    public double[] Shifts { get; } = new double[n];

    /// <summary>The slopes of the tangent.</summary>
    public ReadOnlySpan<double> Tangent => tangent;

    public int RowCount => limits.Count;

    /// <summary>Whether a row misses the box altogether.</summary>
    public bool IsEmpty { get; private set; }

    /// <summary>Room for the slopes of the row that <see cref="EndRow"/> will close.</summary>
    public Span<double> NextRow
    {
        get
        {
            if (entries.Length < (limits.Count + 1) * n)
                Array.Resize(ref entries, 2 * (limits.Count + 1) * n);
            return Row(limits.Count);
        }
    }

    public void ClearRows()
    {
        limits.Clear();
        IsEmpty = false;
    }

    /// <summary>Keeps the row if it cuts the box.</summary>
    public void EndRow(Interval range)
    {
        double reach = Reach(NextRow);
        range += Interval.About(0, Numbers.Epsilon * reach);
        IsEmpty |= range.Least > reach * (1 + n * Numbers.Epsilon);
        if (range.Lower > -reach || range.Upper < reach)
            limits.Add(range);
    }

    /// <summary>
    /// Sets up the convex program for a model divided by a <paramref name="unit"/>, with its rows. Any
    /// <paramref name="extra"/> variables are free, and cost 1 each.
    /// </summary>
    public bool Pose(TaylorModel model, double unit, int extra = 0)
    {
        int size = n + extra;
        foreach (double share in Shares)
        {
            Program.Reset(size);
            for (int j = 0; j < n; j++)
            {
                double bend = model[j, j], mixed = (model.Dependence(j) - Math.Abs(model.Slopes[j]) - Math.Abs(bend)) / 2;
                Shifts[j] = Math.Max(0, share * mixed - Math.Min(bend, share * bend)) + Regular * unit;
                for (int k = 0; k < j; k++)
                    Program.Hessian[j * size + k] = model[j, k] / unit;
                Program.Hessian[j * size + j] = 2 * (bend + Shifts[j]) / unit;
                (Program.Cost[j], Program.Bounds[j]) = (model.Slopes[j] / unit, new Interval(-1, 1));
            }

            for (int j = n; j < size; j++)
                (Program.Cost[j], Program.Hessian[j * size + j]) = (1, 100 * Regular);
            if (!Program.Factor())
                continue;
            for (int row = 0; row < limits.Count; row++)
                Row(row).CopyTo(Program.AddRow(limits[row]));
            return true;
        }

        return false;
    }

    /// <summary>
    /// A number that the modelled function is never below; infinite if the rows leave nothing. Writes a low point.
    /// </summary>
    public double Minimize(TaylorModel model, Span<double> point)
    {
        double unit = Numbers.Scale(model.Variation);
        point.Clear();
        Array.Clear(tangent);
        if (model.Variation == 0 && limits.Count == 0)
            return Interval.Down(model.Constant - model.Error);
        if (!double.IsFinite(model.Error) || !Pose(model, unit))
            return double.NegativeInfinity;
        Outcome outcome = Program.Solve();
        if (outcome == Outcome.Infeasible && LeastOfRows(1, 0, 0) > 0)
            return double.PositiveInfinity;
        if (outcome != Outcome.Optimal)
            return double.NegativeInfinity;

        // With B the convex model's matrix, the tangent at p is c - sum d - p'Bp + (g + 2 B p) . h.
        double value = 0, size = model.Variation;
        for (int j = 0; j < n; j++)
            point[j] = Math.Clamp(Program.Point[j], -1, 1);
        for (int j = 0; j < n; j++)
        {
            double shift = model.Variation > 0 ? Shifts[j] : Shifts[j] = 0, bend = 2 * (model[j, j] + shift) * point[j];
            for (int k = 0; k < n; k++)
                bend += k == j ? 0 : (k < j ? model[j, k] : model[k, j]) * point[k];
            (tangent[j], value, size) = (model.Slopes[j] + bend, value - shift - bend * point[j] / 2, size + shift);
        }

        double least = LeastOfRows(model.Variation > 0 ? unit : 0, value, 4 * size) - 4 * Triangle.Doubt(n) * size;
        return ((Interval)model.Constant + least - model.Error).Lower;
    }

    private static double Reach(ReadOnlySpan<double> slopes)
    {
        double sum = 0;
        foreach (double slope in slopes)
            sum += Math.Abs(slope);
        return sum;
    }

    private Span<double> Row(int row) => entries.AsSpan(row * n, n);

    /// <summary>The least of value + tangent . h - unit z . (rows - limits) on the box, less its rounding.</summary>
    private double LeastOfRows(double unit, double value, double size)
    {
        for (int row = 0; row < limits.Count; row++)
        {
            double multiplier = unit * Program.Multipliers[row], limit = multiplier > 0 ? limits[row].Lower : limits[row].Upper;
            if (multiplier == 0 || double.IsInfinity(limit))
                continue;
            Small.AddScaled(tangent, -multiplier, Row(row));
            (value, size) = (value + multiplier * limit, size + Math.Abs(multiplier) * (Math.Abs(limit) + Reach(Row(row))));
        }

        return value - Reach(tangent) - (2 * n + 8) * Numbers.Epsilon * size;
    }
}

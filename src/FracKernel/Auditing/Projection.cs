using FracKernel.Highs;
using FracKernel.Nonlinear;
using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Auditing;

/// <summary>
/// Finds the shortest step from a point into the region, with the integers held. The rows' breaches are computed in doubled
/// precision and magnified to about 1, so the step is accurate even where it is below the rounding of the point.
/// </summary>
internal static class Projection
{
    // Without this share of the breach as slack, rounding could hide a region that has no inside.
    private const double Slack = 1e-6;

    /// <summary>
    /// The step, or null if none is found. It clears each inequality by a share of its terms; a negative share eases every row.
    /// </summary>
    public static double[]? StepInto(Problem problem, double[] x, double clearance, Budget budget)
    {
        int n = x.Length;
        double[] units = new Frame(problem, x).Scale;
        for (int j = 0; j < n; j++)
            units[j] = problem.Variables[j].IsInteger ? 0 : units[j];
        DenseRow[] rows = [.. problem.Constraints.Select(row => RowForStep(row, x, units, clearance))];
        double breach = rows.Max(row => row.Limits.Least);
        if (breach == 0)
            return new double[n];

        var program = new QuadraticProgram(budget);
        program.Reset(n);
        foreach ((int j, Variable variable) in problem.Variables.Index())
        {
            program.Hessian[j * n + j] = 1;
            program.Bounds[j] = units[j] == 0 ? 0 : Divided(new(variable.Lower - x[j], variable.Upper - x[j]), units[j] * breach);
        }

        foreach (DenseRow row in rows)
            row.Slopes.CopyTo(program.AddRow(Divided(row.Limits, breach) + Interval.About(0, Slack)));
        return program.Factor() && program.Solve() == Outcome.Optimal
            ? [.. units.Select((unit, j) => unit * breach * program.Point[j])]
            : null;
    }

    public static bool IsInside(Problem problem, double[] x) => problem.Constraints.All(row => RoomAt(row, x).Least == 0);

    /// <summary>The limits on slopes . step.</summary>
    private static Interval RoomAt(Constraint row, double[] x)
    {
        double To(double limit) => double.IsFinite(limit) ? -Numbers.Accurate(row.Form, x, -limit) : limit;
        return new Interval(To(row.Lower), To(row.Upper));
    }

    /// <summary>A row on the step in units, with a largest slope of about 1. One that no step can change is left empty.</summary>
    private static DenseRow RowForStep(Constraint row, double[] x, double[] units, double clearance)
    {
        double[] slopes = new double[x.Length];
        row.Form.CopyCoefficientsTo(slopes);
        for (int j = 0; j < slopes.Length; j++)
            slopes[j] *= units[j];
        double largest = Numbers.Largest(slopes), scale = Numbers.Scale(largest);
        double margin = row.Lower < row.Upper || clearance < 0 ? clearance * Numbers.Magnitude(row.Form, x) : 0;
        (double lower, double upper) = largest > 0 ? RoomAt(row, x) : Interval.All;
        return new DenseRow(
            Array.ConvertAll(slopes, slope => slope / scale), Divided(new(lower + margin, upper - margin), scale));
    }

    private static Interval Divided(Interval range, double by) => new(range.Lower / by, range.Upper / by);
}

using FracKernel.Highs;

namespace FracKernel.Parametric;

/// <summary>
/// Answers questions about a region, with proof: whether it has a point, and how low a linear function goes on it.
/// </summary>
internal sealed class Explorer(Region region, Workspace workspace)
{
    private CostProgram? program;

    public Region Region => region;

    /// <summary>The region's linear program, turned to one ratio. Its basis is shared by all who ask.</summary>
    public CostProgram ProgramFor(Ratios ratio) =>
        (program ??= new CostProgram(region, ratio, workspace.CreateProgram(region.Variables))).For(ratio);

    /// <summary>A feasible point, central if that is cheap; null if the region is empty.</summary>
    public double[]? FindPoint()
    {
        if (region.IsPlainlyEmpty)
            return null;
        double[] middle = new double[region.Variables];
        for (int j = 0; j < middle.Length; j++)
            middle[j] = region.Upper[j] - region.Lower[j] <= Region.Far ? (region.Lower[j] + region.Upper[j]) / 2 : 0;
        return region.Admit(middle) ?? region.Admit(new double[region.Variables]) ?? Minimize(AffineForm.Zero).Point;
    }

    /// <summary>
    /// A number that a form is never below on the region's continuous relaxation, and the vertex that shows it.
    /// </summary>
    public (double Bound, double[]? Point) MinimizeRelaxed(AffineForm form)
    {
        CostProgram linear = ProgramFor(Ratios.Linear(region.Variables, form));
        Outcome outcome = linear.Solve(0, [1]);
        return (linear.SafeBound(outcome, 0), outcome == Outcome.Optimal ? linear.Point.ToArray() : null);
    }

    /// <summary>
    /// For a form that is bounded below: a proved bound and a low feasible point, or no point if there is none.
    /// </summary>
    /// <exception cref="UnsettledException">Neither a point nor a proof that there is none was found.</exception>
    public (double Bound, double[]? Point) Minimize(AffineForm form)
    {
        if (region.IsPlainlyEmpty)
            return (double.PositiveInfinity, null);
        (double bound, double[]? point) = region.Integer is null ? MinimizeRelaxed(form) : MinimizeOverIntegers(form);
        point = point is null ? null : region.Admit(point);
        return point is not null || double.IsPositiveInfinity(bound)
            ? (bound, point)
            : throw new UnsettledException("whether the region has a point");
    }

    /// <summary>1 or -1 if the bounds alone keep a form, which has its constant last, to that sign; otherwise 0.</summary>
    public int SignOnBox(ReadOnlySpan<int> indices, ReadOnlySpan<double> form)
    {
        (double least, double greatest) = (form[^1], form[^1]);
        (double leastSize, double greatestSize) = (Math.Abs(least), Math.Abs(least));
        (double[] lower, double[] upper) = (region.ImpliedLower, region.ImpliedUpper);
        for (int k = 0; k < indices.Length; k++)
        {
            if (form[k] == 0)
                continue;
            double one = form[k] * lower[indices[k]], other = form[k] * upper[indices[k]];
            double low = double.MinNative(one, other), high = double.MaxNative(one, other);
            (least, leastSize) = (least + low, leastSize + Math.Abs(low));
            (greatest, greatestSize) = (greatest + high, greatestSize + Math.Abs(high));
        }

        double rounding = (form.Length + 4) * Numbers.Epsilon;
        return least > rounding * leastSize ? 1 : greatest < -rounding * greatestSize ? -1 : 0;
    }

    /// <summary>
    /// Whether one row alone keeps a form above zero. A linear program may miss that proof among rows that are nearly parallel.
    /// </summary>
    public bool IsHeldUpByRow(AffineForm form, ReadOnlySpan<double> near)
    {
        int[] used = [.. Enumerable.Range(0, form.Slopes.Length).Where(k => form.Slopes[k] != 0)];
        form = new(Array.ConvertAll(used, k => form.Indices[k]), Array.ConvertAll(used, k => form.Slopes[k]), form.Constant);
        for (int row = 0; row < region.Rows.Count && used.Length > 0; row++)
        {
            if (MultipleOf(row, form) is not { } multiple)
                continue;
            var proof = new Certificate(region);
            proof.AddWeight(Ratios.Linear(region.Variables, form), new Piece(0, 1), 1);
            proof.AddMultiplier(row, -multiple, noise: 0);
            if (proof.Least(0, near) > 0)
                return true;
        }

        return false;
    }

    /// <summary>The factor that turns a row's slopes into a form's, but for rounding; null if there is none.</summary>
    private double? MultipleOf(int row, AffineForm form)
    {
        if (!region.Rows.Indices(row).SequenceEqual(form.Indices))
            return null;
        ReadOnlySpan<double> values = region.Rows.Values(row);
        double multiple = form.Slopes[0] / values[0];
        for (int k = 1; k < values.Length; k++)
        {
            if (!(Math.Abs(multiple * values[k] - form.Slopes[k]) <= 8 * Numbers.Epsilon * Math.Abs(form.Slopes[k])))
                return null;
        }

        return multiple;
    }

    private (double Bound, double[]? Point) MinimizeOverIntegers(AffineForm form)
    {
        using Workspace nested = workspace.Nested();
        var search = new IntegerSearch(LevelProgram.Create(region, Ratios.Linear(region.Variables, form), nested), nested);
        search.Solve(0, [1], cutoff: double.PositiveInfinity);
        return (search.Bound, search.Point);
    }
}

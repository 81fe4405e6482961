using FracKernel.Parametric;

namespace FracKernel.Nonlinear;

/// <summary>
/// Answers the linear questions about a problem's region, with proof: whether it has a point, how far it reaches, and where an
/// affine function is zero. No linear program is set up until one is needed.
/// </summary>
internal sealed class Survey(Problem problem, Workspace workspace)
{
    // Beyond this, two linear programs for each unbounded variable cost more than the methods that can do without them.
    private const int MostBoundsByProgram = 32;
    private Frame? frame;
    private Explorer? explorer;

    private Frame Frame => frame ??= new Frame(problem);

    private Explorer Explorer => explorer ??= new Explorer(new Region(problem, Frame), workspace);

    /// <summary>The region and a central point of it; null if it is empty.</summary>
    /// <exception cref="UnsettledException">Neither a point nor a proof that there is none was found.</exception>
    public (Polyhedron Region, double[] Centre)? Explore()
    {
        int n = problem.Variables.Length;
        (var box, bool[] isInteger, double[] scale) = (new Interval[n], new bool[n], new double[n]);
        for (int j = 0; j < n; j++)
        {
            (box[j], isInteger[j]) =
                (new(problem.Variables[j].Lower, problem.Variables[j].Upper), problem.Variables[j].IsInteger);
        }

        DenseRow[] rows = [.. problem.Constraints.Select(row => DenseRow.Of(row, n))];
        var region = new Polyhedron(box, rows, isInteger, scale, workspace.Budget);
        if (problem.Constraints.Any(row => row.Lower > row.Upper) || !region.Narrow(box))
            return null;
        if (rows.Length > 0 && !region.IsBounded && n <= MostBoundsByProgram && !CloseSides(region))
            return null;

        double[] centre = new double[n];
        for (int j = 0; j < n; j++)
        {
            // A bound such as 1e20 stands for none, and tells nothing of where the problem lies.
            (double lower, double upper) = box[j];
            double width = upper - lower;
            bool isNarrow = width <= Region.Far || width <= Region.Far * Frame.Scale[j];
            scale[j] = isNarrow && rows.Length == 0 ? width : Math.Min(width, Frame.Scale[j]);
            centre[j] = isNarrow ? lower + width / 2 : Math.Clamp(Frame.Centre[j], lower + scale[j], upper - scale[j]);
        }

        if (region.Admit(centre))
            return (region, centre);
        if (Explorer.FindPoint() is not { } found)
            return null;
        centre = Frame.ToOriginal(found);
        return region.Admit(centre) ? (region, centre) : throw new UnsettledException("whether the region has a point");
    }

    /// <summary>
    /// A number that sign * form is never below on the continuous relaxation, and a point near that if there is one.
    /// </summary>
    public (double Bound, double[]? Point) Minimize(in LinearForm form, int sign)
    {
        (double bound, double[]? point) = Explorer.MinimizeRelaxed(sign * Frame.ToLocal(form));
        return (bound, point is null ? null : Frame.ToOriginal(point));
    }

    /// <summary>A feasible point at which a form lies in a range; null if there is none.</summary>
    /// <exception cref="UnsettledException">Neither was proved.</exception>
    public double[]? FindPoint(in LinearForm form, Interval range)
    {
        Region part = Explorer.Region.With((Frame.ToLocal(form), range.Lower, range.Upper));
        return new Explorer(part, workspace).FindPoint() is { } point ? Frame.ToOriginal(point) : null;
    }

    /// <summary>Bounds the variables that only several rows together bound; false if the region turns out empty.</summary>
    private bool CloseSides(Polyhedron region)
    {
        double Least(int j, int sign, double known)
        {
            double bound = double.IsFinite(known) ? known : Minimize(new LinearForm([j], (double[])[1], 0), sign).Bound;
            return double.IsFinite(bound) ? bound : known;
        }

        for (int j = 0; j < region.Variables; j++)
            region.Box[j] = new Interval(Least(j, 1, region.Box[j].Lower), -Least(j, -1, -region.Box[j].Upper));
        return region.Narrow(region.Box);
    }
}

namespace FracKernel.Nonlinear;

/// <summary>The least value of one convex or concave function on a region's continuous relaxation.</summary>
internal static class ConvexMinimum
{
    /// <summary>A bound on sign times a form's quadric, and a low point, which may be outside the region.</summary>
    public static (double Bound, double[]? Point) Find(Form form, int sign, Polyhedron region, double[] start)
    {
        var piece = new Excess(form.IsRoot ? new Form(form.Quadric) : form, sign, Form.One, 0);
        if (!piece.IsConvex(1, region.Budget))
            return OfConcave(piece, region);
        double[] x = [.. start];
        var minimax = new Minimax(region.Relaxed(region.Box), new QuadraticProgram(region.Budget));
        return (minimax.Run([piece], region.Box, x).Bound, x);
    }

    /// <summary>
    /// A concave function is least at a vertex of any simplex about the region, such as the bounds and a budget row make.
    /// </summary>
    public static (double Bound, double[]? Point) OfConcave(Excess piece, Polyhedron region)
    {
        (double Bound, double[]? Point) best = (double.NegativeInfinity, null);
        foreach (DenseRow row in piece.IsConvex(-1, region.Budget) ? region.Rows : [])
        {
            foreach (int side in (ReadOnlySpan<int>)[1, -1])
            {
                if (OnSimplex(piece, region, row, side) is { Point: not null } found && found.Bound > best.Bound)
                    best = found;
            }
        }

        return best;
    }

    /// <summary>
    /// The simplex's apex is the corner of the box where side * row is least, and its edges run along the axes.
    /// </summary>
    private static (double Bound, double[]? Point) OnSimplex(Excess piece, Polyhedron region, DenseRow row, int side)
    {
        Interval[] vertex = [.. region.Box.Select((range, j) =>
            row.Slopes[j] == 0 ? range : side * row.Slopes[j] > 0 ? range.Lower : range.Upper)];
        double limit = side > 0 ? row.Limits.Upper : row.Limits.Lower;
        Interval room = limit - new Quadric(new LinearForm(row.Slopes, 0), []).Over(vertex);
        (double bound, double[]? lowest) = (double.PositiveInfinity, null);
        for (int j = row.Limits.Width == 0 ? 0 : -1; j < vertex.Length; j++)
        {
            if (!double.IsFinite(room.Width) || region.Budget.IsSpent())
                return (double.NegativeInfinity, null);
            if (j >= 0 && row.Slopes[j] == 0)
                continue;
            Interval[] end = [.. vertex];
            if (j >= 0)
                end[j] += room / row.Slopes[j];
            double value = (Over(piece.F, piece.A, end) + Over(piece.G, piece.B, end)).Lower;
            if (value < bound)
                (bound, lowest) = (value, Array.ConvertAll(end, range => double.IsFinite(range.Lower) ? range.Lower : 0));
        }

        return (bound / piece.Divisor, lowest);
    }

    // A root of a concave quadric is concave only as far as the quadric is not negative.
    private static Interval Over(Form form, double factor, Interval[] box) =>
        form.Quadric.Over(box) is var inner && !form.IsRoot ? factor * inner
        : factor > 0 && inner.Lower < 0 ? Interval.All
        : factor * inner.Root();
}

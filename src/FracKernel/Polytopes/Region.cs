using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel.Polytopes;

/// <summary>
/// Turns a polyhedron into pointed cones, by cutting a simplex with one row after another. That is one cone, unless the
/// polyhedron holds whole lines: then it is split by the sign of one variable for each.
/// </summary>
internal sealed class Region(ConeSpace space)
{
    /// <summary>The share of its terms' size that a sum may owe to the rounding of its data, as 0.1 + 0.2 - 0.3 does.</summary>
    public const double DataRounding = 16 * Rounding.Unit;

    // A cone this small is finished whatever the limits, so that even a solve that stops at once has a point and a bound.
    private const int SmallCone = 512;
    private const double Feasibility = 1e-9;
    private const double LeastPivot = 1e-4;
    private readonly List<(int Plane, bool EndsEquation)> halfSpaces = [];
    private readonly List<int> basis = [];
    private double[] form = [], reduced = [], normaliser = [], lower = [], upper = [];
    private int[] pivotColumns = [];
    private int lines;

    public List<Cone> Cones { get; } = [];

    private Planes Planes => space.Planes;

    /// <summary>
    /// Finds the cones, none if the polyhedron is empty; false if the budget ran out first. Upper bounds from
    /// <paramref name="infinity"/> up, and lower ones likewise, do not cut the cones, but points must still keep them.
    /// </summary>
    public bool TryBuild(in SumProblem problem, double infinity, Budget budget)
    {
        space.Reset(problem.Lower, problem.Upper);
        problem.Lower.CopyTo(Room.For(ref lower, problem.Lower.Length));
        problem.Upper.CopyTo(Room.For(ref upper, problem.Upper.Length));
        Cones.Clear();
        if (!TryListHalfSpaces(problem, infinity))
            return true;
        ChooseBasis(LeastPivot);
        for (int signs = 0; signs < 1 << lines; signs++)
        {
            // Should rounding have passed dependent rows as independent, the axes alone will do.
            Cone cone = space.Rent();
            while (!TryStart(cone, signs))
                ChooseBasis(double.PositiveInfinity);
            for (int k = 0; k < halfSpaces.Count && !cone.IsEmpty; k++)
            {
                if ((cone.Count > SmallCone || k > SmallCone) && budget.IsSpent(2 * cone.Bytes))
                    return false;
                if (!basis.Contains(halfSpaces[k].Plane))
                    cone = Impose(cone, halfSpaces[k].Plane, halfSpaces[k].EndsEquation);
            }

            if (!cone.IsEmpty)
                Cones.Add(cone);
        }

        return true;
    }

    /// <summary>Moves x onto the bounds that it breaks or all but touches, and tells whether it then keeps the rows.</summary>
    public bool TrySettle(Span<double> x)
    {
        for (int j = 0; j < x.Length; j++)
        {
            double touch = DataRounding * Math.Abs(x[j]);
            x[j] = x[j] - touch <= lower[j] ? lower[j] : x[j] + touch >= upper[j] ? upper[j] : x[j] + 0.0;
        }

        foreach ((int plane, _) in halfSpaces)
        {
            ReadOnlySpan<double> row = Planes.Rounded(plane);
            double size = Math.Max(Small.MaxMagnitude(row[..^1]), Small.AbsDot(x, row));
            if (!(Small.Dot(x, row) + row[^1] >= -Feasibility * size))
                return false;
        }

        return true;
    }

    /// <summary>Clears what rounding has left of a direction where it leads out through a bound.</summary>
    public void SettleRay(Span<double> direction)
    {
        for (int j = 0; j < direction.Length; j++)
            direction[j] = double.IsFinite(direction[j] > 0 ? upper[j] : lower[j]) || direction[j] == 0 ? 0 : direction[j];
    }

    /// <summary>The form that picks out one coordinate of y.</summary>
    public Span<double> Axis(int coordinate)
    {
        Span<double> axis = Room.For(ref form, Planes.Size);
        axis.Clear();
        axis[coordinate] = 1;
        return axis;
    }

    /// <summary>False if a variable's bounds cross.</summary>
    private bool TryListHalfSpaces(in SumProblem problem, double infinity)
    {
        halfSpaces.Clear();
        halfSpaces.Add((Planes.Add(1, Axis(Planes.Size - 1)), false));
        foreach (int j in Planes.Free)
        {
            if (lower[j] > upper[j])
                return false;
            double least = lower[j] > -infinity ? lower[j] : double.NegativeInfinity;
            AddLimits(Axis(j), least, upper[j] < infinity ? upper[j] : double.PositiveInfinity);
        }

        for (int k = 0; k < problem.RowCount; k++)
        {
            problem.Row(k).CopyTo(form);
            AddLimits(form.AsSpan(0, Planes.Size), problem.RowLimits(k).Lower, problem.RowLimits(k).Upper);
        }

        return true;
    }

    private void AddLimits(Span<double> row, double least, double most)
    {
        row[^1] = -least;
        if (double.IsFinite(least))
            halfSpaces.Add((Planes.Add(1, row), false));
        row[^1] = -most;
        if (double.IsFinite(most))
            halfSpaces.Add((Planes.Add(-1, row), least == most));
    }

    /// <summary>
    /// Picks t &gt;= 0 and the first clearly independent half-spaces, then axes for the directions that remain.
    /// </summary>
    private void ChooseBasis(double leastPivot)
    {
        basis.Clear();
        basis.Add(halfSpaces[0].Plane);
        for (int k = 1; k < halfSpaces.Count && basis.Count <= Planes.FreeCount; k++)
        {
            if (!halfSpaces[k].EndsEquation && Eliminate(Planes.Rounded(halfSpaces[k].Plane), leastPivot))
                basis.Add(halfSpaces[k].Plane);
        }

        lines = Planes.FreeCount + 1 - basis.Count;
        for (int column = 0; column < Planes.FreeCount && basis.Count <= Planes.FreeCount; column++)
        {
            if (!IsPivot(column, basis.Count - 1) && Eliminate(Axis(Planes.Free[column]), 0))
                basis.Add(Planes.Add(1, Axis(Planes.Free[column])));
        }
    }

    /// <summary>One step of Gaussian elimination against the basis so far; true if a pivot is left.</summary>
    private bool Eliminate(ReadOnlySpan<double> plane, double leastPivot)
    {
        int n = Planes.FreeCount, rank = basis.Count - 1;
        Span<double> row = Room.For(ref reduced, n * n).Slice(rank * n, n);
        Span<int> pivots = Room.For(ref pivotColumns, n);
        for (int column = 0; column < n; column++)
            row[column] = plane[Planes.Free[column]];
        double size = Small.MaxMagnitude(row);
        for (int r = 0; r < rank; r++)
            Small.AddScaled(row, -row[pivots[r]], reduced.AsSpan(r * n, n));
        pivots[rank] = 0;
        for (int column = 1; column < n; column++)
            pivots[rank] = Math.Abs(row[column]) > Math.Abs(row[pivots[rank]]) ? column : pivots[rank];
        if (!(Math.Abs(row[pivots[rank]]) > leastPivot * size))
            return false;
        Small.Divide(row, row[pivots[rank]]);
        return true;
    }

    private bool IsPivot(int column, int rank) => pivotColumns.AsSpan(0, rank).Contains(column);

    /// <summary>The simplex of the basis, with a side of each added axis chosen by one bit of <paramref name="signs"/>.</summary>
    private bool TryStart(Cone cone, int signs)
    {
        Span<int> facets = stackalloc int[basis.Count];
        Span<double> positive = Room.For(ref normaliser, Planes.Size), copy = Axis(0);
        positive.Clear();
        for (int k = 0; k < facets.Length; k++)
        {
            int line = k - (facets.Length - lines);
            Planes.Rounded(basis[k]).CopyTo(copy);
            facets[k] = line >= 0 && (signs >> line & 1) == 1 ? Planes.Add(-1, copy) : basis[k];
            Small.AddScaled(positive, 1 / Small.MaxMagnitude(copy), Planes.Rounded(facets[k]));
        }

        return cone.TryStart(facets);
    }

    /// <summary>
    /// Cuts by a row, moving it outward first where rounding in the data would otherwise decide the region's shape: where the row
    /// leaves no more than a sliver, as a repeated equation does, or cuts off a ray that it is all but parallel to.
    /// </summary>
    private Cone Impose(Cone cone, int plane, bool endsEquation)
    {
        ReadOnlySpan<double> row = Planes.Rounded(plane), positive = normaliser.AsSpan(0, Planes.Size);
        (bool roomInside, double shift, double tilt, bool grazesRay) = (false, 0, 0, false);
        for (int v = 0; v < cone.Count; v++)
        {
            double size = Small.AbsDot(row, cone[v]), value = Small.Dot(row, cone[v]);
            if (Math.Abs(value) < 1e-9 * size)
                value = cone.Value(row, v);
            roomInside |= value > DataRounding * size;
            if (!(value < 0 && value >= -DataRounding * size))
                continue;
            grazesRay |= cone.IsRay(v);
            shift = cone.IsRay(v) ? shift : Math.Max(shift, -value / cone[v][^1]);
            tilt = Math.Max(tilt, -value / Small.Dot(positive, cone[v]));
        }

        if (!grazesRay && (roomInside || shift == 0))
            return cone.Shrink(plane, endsEquation);
        return cone.Shrink(
            grazesRay ? Planes.Add(1, row, 2 * tilt, positive) : Planes.Add(1, row, 2 * shift, Axis(Planes.Size - 1)));
    }
}

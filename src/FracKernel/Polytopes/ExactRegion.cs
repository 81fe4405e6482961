using FracKernel.Problems;
using FracKernel.Simd;

namespace FracKernel.Polytopes;

/// <summary>
/// How freely a region may be enlarged to make it easier. A lower bound stays true, but other evidence may not.
/// </summary>
internal enum Leniency
{
    /// <summary>A row is eased only if it would leave no more than a sliver.</summary>
    SliversOnly,

    /// <summary>A row is also tilted to spare a ray that it is all but parallel to.</summary>
    SpareRays,

    /// <summary>Huge bounds are also left out.</summary>
    DropHugeBounds,
}

/// <summary>
/// Turns a polyhedron into pointed cones, by cutting a simplex with one row after another. That is one cone, unless the
/// polyhedron holds whole lines: then it is split by the sign of one variable for each.
/// </summary>
internal sealed class ExactRegion(ConeSpace space)
{
    /// <summary>The share of its terms' size that a sum may owe to the rounding of its data, as 0.1 + 0.2 - 0.3 does.</summary>
    public const double DataRounding = 16 * Rounding.Unit;

    /// <summary>A bound this far out is most likely meant as infinity.</summary>
    public const double HugeBound = 1e15;

    // This much work, in minors, is done whatever the limits: so even a solve that stops at once mostly has a point and a bound.
    private const long FreeWork = 1 << 17;
    private const double LeastPivot = 1e-4;
    private readonly List<(int Plane, bool EndsEquation)> halfSpaces = [];
    private readonly List<int> basis = [];
    private double[] form = [], reduced = [];
    private int[] pivotColumns = [];
    private int lines;

    public List<Cone> Cones { get; } = [];

    public Membership Membership { get; } = new(space.Planes);

    public RowEasing Easing { get; } = new(space.Planes);

    /// <summary>Whether the region is the part where the denominators are positive. The cones are then its closure.</summary>
    public bool IsOpen => !Membership.Strict.IsEmpty;

    /// <summary>Whether it is open, and a denominator is zero at a vertex of the cones.</summary>
    public bool HasEdge { get; private set; }

    private Planes Planes => space.Planes;

    /// <summary>Finds the cones, none if the polyhedron is empty; false if the budget ran out first.</summary>
    public bool TryBuild(in SumProblem problem, Leniency leniency, Budget budget)
    {
        space.Reset(problem.Lower, problem.Upper);
        Membership.Reset(problem.Lower, problem.Upper);
        Easing.Reset(mayTilt: leniency != Leniency.SliversOnly);
        Cones.Clear();
        HasEdge = false;
        if (!TryListHalfSpaces(problem, leniency == Leniency.DropHugeBounds ? HugeBound : double.PositiveInfinity))
            return true;
        int firstStrict = halfSpaces.Count;
        if (budget.Options.PositiveDenominators)
            ListDenominators(problem.Denominators, budget);
        long work = 0;
        ChooseBasis(LeastPivot);
        for (int signs = 0; signs < 1 << lines; signs++)
        {
            // Should rounding have passed dependent rows as independent, the axes alone will do.
            Cone cone = space.Rent();
            while (!TryStart(cone, signs))
                ChooseBasis(double.PositiveInfinity);
            for (int k = 0; k < halfSpaces.Count && !cone.IsEmpty; k++)
            {
                if ((work += (long)cone.Count << cone.Degree) > FreeWork && budget.IsSpent(2 * cone.Bytes))
                    return false;
                (int plane, bool endsEquation) = halfSpaces[k];
                if (!basis.Contains(plane) && (k < firstStrict ? Easing.Ease(cone, plane) : plane) is var eased)
                    cone = cone.Shrink(eased, faceOnly: endsEquation && eased == plane, budget);
            }

            if (!cone.IsEmpty && MeetsOpenPart(cone))
                Cones.Add(cone);
        }

        return true;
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
            (double lower, double upper) = (problem.Lower[j], problem.Upper[j]);
            if (lower > upper)
                return false;
            AddLimits(
                Axis(j), lower > -infinity ? lower : double.NegativeInfinity, upper < infinity ? upper : double.PositiveInfinity);
        }

        for (int k = 0; k < problem.RowCount; k++)
        {
            problem.Row(k).CopyTo(form);
            AddLimits(form.AsSpan(0, Planes.Size), problem.RowLimits(k).Lower, problem.RowLimits(k).Upper);
        }

        foreach ((int plane, _) in halfSpaces)
            Membership.Add(plane);
        return true;
    }

    private void ListDenominators(ReadOnlySpan<double> denominators, Budget budget)
    {
        for (int at = 0, size = Planes.Size; at < denominators.Length; at += size)
        {
            budget.CheckAt(at / size, 32L * size);
            if (at > 0 && denominators.Slice(at, size).SequenceEqual(denominators.Slice(at - size, size)))
                continue;
            int plane = Planes.Add(1, denominators.Slice(at, size));
            halfSpaces.Add((plane, false));
            Membership.Add(plane);
            Membership.MakeStrict(plane);
        }
    }

    /// <summary>If each denominator is positive at some vertex, all are positive at the vertices' sum.</summary>
    public bool MeetsOpenPart(Cone cone)
    {
        foreach (int plane in Membership.Strict)
        {
            bool isPositive = false;
            for (int v = 0; v < cone.Count && !(isPositive && HasEdge); v++)
            {
                bool isZero = cone.Facets(v).Contains(plane) || cone.Side(plane, v) == 0;
                (isPositive, HasEdge) = (isPositive || !isZero, HasEdge || isZero);
            }

            if (!isPositive)
                return false;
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
        Span<double> copy = Axis(0);
        for (int k = 0; k < facets.Length; k++)
        {
            int line = k - (facets.Length - lines);
            Planes.Rounded(basis[k]).CopyTo(copy);
            facets[k] = line >= 0 && (signs >> line & 1) == 1 ? Planes.Add(-1, copy) : basis[k];
        }

        return cone.TryStart(facets);
    }
}

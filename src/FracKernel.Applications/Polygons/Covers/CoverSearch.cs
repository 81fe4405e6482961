namespace FracKernel.Applications.Polygons;

/// <summary>
/// Branch and bound over the centre c. The cover is the hull, plus the triangle from c to each lid that c is beyond, less what
/// stays uncovered in the pockets. A pocket is covered whole while c is on its lid, and from there only its windows change that.
/// So the area at a cell's centre follows from its parent's by the few windows that exist in the parent.
/// </summary>
internal sealed class CoverSearch
{
    // What one term can add to the error of a step from centre to centre, and the size below which a wedge counts as that alone.
    private const double StepError = 2 * CoverFrame.Rounding, Thinnest = 2 * StepError;
    private const double SmallestCell = 1e-13;

    // Once the gap is closed, the search goes on for so many nodes, which mostly makes the centre exact.
    private const int PolishingNodes = 200;
    private readonly CoverFrame frame;
    private readonly Effort effort;
    private readonly CellSolver solver;
    private readonly Wedge[] wedges;
    private readonly Line[] lids;
    private readonly Node root;
    private readonly PriorityQueue<Node, double> open = new();
    private (PlanePoint Center, double Area, double Error) best = (default, double.PositiveInfinity, 0);
    private double settled = double.PositiveInfinity;
    private long bytes;

    public CoverSearch(CoverFrame frame, List<Pocket> pockets, Effort effort)
    {
        (this.frame, this.effort, solver) = (frame, effort, new CellSolver(effort));
        (Cell region, double area, int thin) = (frame.Region, frame.HullArea, 0);
        List<Wedge> found = [];
        foreach (Pocket pocket in pockets)
        {
            Wedge[] own = [.. pocket.Shadows.Select(shadow => new Wedge(frame, shadow)).Where(wedge => wedge.Size > Thinnest)];
            area += own.Sum(wedge => wedge.Swept(frame.Points[pocket.Lid.From], region.Center));
            thin += pocket.Shadows.Count - own.Length;
            found.AddRange(own);
        }

        wedges = [.. found];
        lids = [.. pockets.Select(pocket => Line.Through(frame.Points[pocket.Lid.To], frame.Points[pocket.Lid.From]))
            .Select(line => line with { Slope = 0.5 * line.Slope })];
        root = new Node(region, area, [.. Enumerable.Range(0, wedges.Length)], [.. Enumerable.Range(0, lids.Length)])
        {
            Slivers = thin,
            Error = StepError * (wedges.Length + thin),
        };
    }

    /// <summary>No cover is smaller than this, or than the polygon.</summary>
    private double Bound => Math.Max(
        frame.PolygonArea / frame.AreaUnit,
        Math.Min(Math.Min(settled, best.Area - best.Error), open.TryPeek(out _, out double least) ? least : settled));

    private bool IsClosed => best.Area - Bound <= effort.Options.Gap * best.Area;

    /// <summary>The best centre, its area and the bound, in the polygon's own coordinates.</summary>
    public (PlanePoint Center, double Area, double Bound) Run()
    {
        Visit(root, root.Cell);
        for (int polished = 0; polished < PolishingNodes && !effort.IsSpent(bytes); polished += IsClosed ? 1 : 0)
        {
            if (!open.TryDequeue(out Node? node, out double bound))
                break;
            bytes -= node.Bytes;
            if (node.HasOneFormula && !IsHopeless(node, bound))
                bound = Math.Max(bound, Solve(node));
            if (IsHopeless(node, bound) || node.Cut.Slope.Length < SmallestCell || IsSolved(node, bound))
                settled = Math.Min(settled, bound);
            else
                Split(node, bound);
            effort.Report(best.Area * frame.AreaUnit, Bound * frame.AreaUnit);
        }

        double area = Math.Max(frame.PolygonArea, best.Area * frame.AreaUnit);
        return (frame.ToGiven(best.Center), area, Math.Clamp(Bound * frame.AreaUnit, frame.PolygonArea, area));
    }

    /// <summary>Whether all that a cell could still gain is lost in rounding.</summary>
    private bool IsHopeless(Node node, double bound) => bound >= best.Area - 3 * node.Error;

    private bool IsSolved(Node node, double bound) => node.HasOneFormula && bound >= best.Area * (1 - effort.Options.Gap / 2);

    private void Split(Node node, double bound)
    {
        foreach (Line side in (ReadOnlySpan<Line>)[node.Cut, node.Cut.Reversed])
        {
            if (node.Cell.Clip(side) is { } part)
                Visit(node, part, bound);
        }
    }

    /// <summary>Bounds a part of a node, and queues it unless it is beaten.</summary>
    private void Visit(Node parent, Cell cell, double inherited = double.NegativeInfinity)
    {
        effort.Nodes++;
        var model = new CellModel(cell);
        int[] ownWedges = Array.FindAll(parent.Wedges, k => model.Add(wedges[k]));
        int[] ownLids = Array.FindAll(parent.Lids, k => model.Add(lids[k]));
        (double inHull, double area, double error) = Evaluate(parent, cell.Center);
        var node = new Node(cell, inHull, ownWedges, ownLids)
        {
            Slivers = parent.Slivers + model.Slivers,
            Error = error,
            HasOneFormula = model.HasOneFormula,
            Cut = model.Cut,
        };
        double bound = Math.Max(inherited, area + model.Fall - node.ErrorOfStep);
        if (bound >= best.Area)
            return;
        open.Enqueue(node, bound);
        bytes += node.Bytes;
    }

    private double Solve(Node node)
    {
        (PlanePoint point, double bound) = solver.Minimize(
            node.Cell,
            node.AreaInHull + AreaOutsideHull(node, node.Cell.Center),
            node.Wedges.Select(k => wedges[k]),
            node.Lids.Select(k => lids[k]));

        // The solver's point may be outside the cell by its tolerance, so a promising one is evaluated with every term.
        if (bound < best.Area && double.IsFinite(point.X))
            Evaluate(root, point);
        return double.IsNaN(bound) ? double.NegativeInfinity : bound - node.ErrorOfStep;
    }

    /// <summary>The area for a centre within a node, which is kept if it is the best so far.</summary>
    private (double InHull, double Area, double Error) Evaluate(Node node, PlanePoint centre)
    {
        double inHull = node.AreaInHull;
        foreach (int k in node.Wedges)
            inHull += wedges[k].Swept(node.Cell.Center, centre);
        double area = inHull + AreaOutsideHull(node, centre);
        if (area < best.Area)
            best = (centre, area, node.ErrorOfStep);
        return (inHull, area, node.ErrorOfStep);
    }

    private double AreaOutsideHull(Node node, PlanePoint centre) => node.Lids.Sum(k => Math.Max(0, lids[k].At(centre)));

    /// <summary>A cell, the cover's area within the hull for its centre, and the wedges and lids that matter in it.</summary>
    private sealed record Node(Cell Cell, double AreaInHull, int[] Wedges, int[] Lids)
    {
        public int Slivers { get; init; }

        /// <summary>The most that the area at the centre is wrong by.</summary>
        public double Error { get; init; }

        public bool HasOneFormula { get; init; }

        public Line Cut { get; init; }

        /// <summary>The same for any other point of the cell.</summary>
        public double ErrorOfStep => Error + StepError * (1 + Wedges.Length + Lids.Length + Slivers);

        public long Bytes => 400 + sizeof(int) * (Wedges.Length + Lids.Length);
    }
}

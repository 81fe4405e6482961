using FracKernel.Polytopes;

namespace FracKernel.Global;

/// <summary>
/// Best-first branch and bound over pieces of the region, as exact cones. A regular piece, which a bounded region is from the
/// start, goes whole to the search of cells. A singular one, where a denominator is zero at infinity or on the edge of an open
/// region, is bounded and split here.
/// </summary>
internal sealed class PieceSearch(SumWorkspace work, RegularPiece regular)
{
    private const int MostDepth = 240;

    // Every few levels a bounded part is peeled off, where the search of cells has better bounds and finds good points.
    private const int PeelEvery = 6, DeepestPeel = 36;

    // The first piece, if its table is this small, is bounded whatever the limits.
    private const long SmallTable = 1 << 20;
    private const double PeelDistance = 8;

    // A piece at the edge is peeled for as long as each peel leaves at most this share of its distance from the cutoff.
    private const double PeelGain = 0.75;

    // This near to the best value, what a singular piece lacks may be the rounding of its bound, which no split removes.
    private const double NearRounding = 64 * VertexTable.Accuracy;
    private const int MostSplitsNearRounding = 1000;
    private readonly PriorityQueue<Piece, (double, int)> open = new();
    private Incumbent incumbent = null!;
    private double closedBound;
    private long openBytes;
    private int splitsNearRounding;

    private double Bound => open.TryPeek(out Piece lowest, out _) ? Math.Min(lowest.Bound, closedBound) : closedBound;

    /// <summary>Gives a lower bound on the whole region, whose cones are left as they are.</summary>
    public double Run(Incumbent best, bool singular)
    {
        (incumbent, closedBound, openBytes, splitsNearRounding) = (best, double.PositiveInfinity, 0, 0);
        open.Clear();
        foreach (Cone cone in work.Region.Cones)
        {
            if (singular)
                Visit(cone, double.NegativeInfinity, 0);
            else
                Open(new Piece(cone, double.NegativeInfinity, 0, IsSingular: false));
        }

        for (bool first = true; open.TryPeek(out Piece lowest, out _) && lowest.Bound < incumbent.Cutoff; first = false)
        {
            if (!first && work.Budget.IsSpent(openBytes + work.Space.Planes.Bytes))
                break;
            open.Dequeue();
            openBytes -= lowest.Cone.Bytes;
            if (!lowest.IsSingular)
                Close(lowest, Math.Max(lowest.Bound, regular.Solve(lowest.Cone, incumbent, Bound)));
            else if (!TrySplit(lowest))
                return Math.Min(lowest.Bound, Bound);
            work.ReportIfDue(incumbent.AtPoint.Value, Bound);
        }

        return Bound;
    }

    /// <summary>Bounds a piece, probes it for better points and rays, and keeps it open if it may hold more.</summary>
    private void Visit(Cone cone, double parentBound, int depth, bool isPeeled = false)
    {
        var piece = new Piece(cone, parentBound, depth, IsSingular: false);
        if (cone.IsEmpty)
        {
            Close(piece, double.PositiveInfinity);
            return;
        }

        long bytes = work.Table.BytesFor(cone);
        if (((bytes > SmallTable || cone != work.Region.Cones[0]) && work.Budget.IsSpent(bytes))
            || !work.Table.TryLoad(cone, work.Budget))
        {
            Close(piece, parentBound);
            return;
        }

        double bound = work.Table.IsVoid ? double.PositiveInfinity : Math.Max(parentBound, work.PieceBound.Compute(work.Budget));
        work.Budget.Nodes++;
        bool hasStalled = isPeeled && !(incumbent.Cutoff - bound < PeelGain * (incumbent.Cutoff - parentBound));
        piece = piece with { Bound = bound, IsSingular = work.Table.IsSingular, HasStalled = hasStalled };

        // A point near the edge may be within the gap of the limit there, which must then be known to tell them apart.
        bool mayHoldBetter = piece.IsSingular && bound < (work.Region.IsOpen ? incumbent.Value : incumbent.Cutoff);
        if (mayHoldBetter)
            Probe(cone, isLarge: bytes > SmallTable);
        if (bound < incumbent.Cutoff)
            Open(piece);
        else
            Close(piece, bound);
    }

    private void Probe(Cone cone, bool isLarge)
    {
        bool MayGoOn() => !(isLarge && work.Budget.IsSpent());
        if (MayGoOn())
            work.Probe.FromCorners(incumbent);
        if (MayGoOn())
            work.Probe.From(work.Landmarks.Centre(cone), incumbent);
        if (work.Region.IsOpen && incumbent.HasPoint && MayGoOn())
            work.Probe.From(incumbent.Point, incumbent);
    }

    private bool TrySplit(in Piece piece)
    {
        splitsNearRounding += incumbent.Value - piece.Bound < NearRounding * incumbent.Tolerance.ScaleAt(incumbent.Value)
            ? 1
            : 0;
        if (piece.Depth >= MostDepth || splitsNearRounding > MostSplitsNearRounding)
            return false;
        if (!work.Table.TryLoad(piece.Cone, work.Budget))
            return false;
        if ((work.Region.IsOpen || piece.Depth % PeelEvery == 1) && work.Tighten(incumbent) is { } smaller)
        {
            closedBound = Math.Min(closedBound, incumbent.Value);
            Visit(smaller, piece.Bound, piece.Depth + 1);
            Close(piece, double.PositiveInfinity);
            return true;
        }

        int first, second;
        (bool peelsEdge, double shortfall) = (false, incumbent.Cutoff - piece.Bound);
        if (piece.Depth % PeelEvery == 0 && piece.Depth <= DeepestPeel && work.Table.HasSingularRay)
            (first, second) = (work.Cuts.Horizon(piece.Cone, PeelDistance), work.Cuts.Horizon(piece.Cone, PeelDistance, -1));
        else if (!piece.HasStalled && work.Cuts.TryPeelEdge(PeelDistance, shortfall / 4, out first, out second))
            peelsEdge = true;
        else if (!work.Cuts.TryChoose(double.IsInfinity(piece.Bound), piece.Depth, out first, out second))
            return false;

        Visit(piece.Cone.CutCopy(first), piece.Bound, piece.Depth + 1);
        Visit(piece.Cone.CutCopy(second), piece.Bound, piece.Depth + 1, peelsEdge);
        Close(piece, double.PositiveInfinity);
        return true;
    }

    // Regular pieces go first among equals, for their points; then shallow ones, so that no ray goes unprobed for long.
    private void Open(in Piece piece)
    {
        open.Enqueue(piece, (piece.Bound, piece.IsSingular ? piece.Depth : -1));
        openBytes += piece.Cone.Bytes;
    }

    private void Close(in Piece piece, double bound)
    {
        closedBound = Math.Min(closedBound, bound);
        if (piece.Depth > 0)
            work.Space.Return(piece.Cone);
    }

    private readonly record struct Piece(Cone Cone, double Bound, int Depth, bool IsSingular, bool HasStalled = false);
}

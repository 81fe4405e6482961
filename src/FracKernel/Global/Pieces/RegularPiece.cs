using FracKernel.Polytopes;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// Solves a piece of the region on which no denominator is zero, not even at infinity: puts it in a chart and searches its cells.
/// If that drags on, the incumbent may cut the piece down to one with a better chart; if precision runs out, charts centred on
/// the best point get a second try.
/// </summary>
internal sealed class RegularPiece(SumWorkspace work)
{
    private const long FirstCheckpoint = 256;

    // A search that is only a second opinion gets this many nodes, and a few times those that the solve has taken.
    private const long SpareNodes = 20_000, SpareFactor = 4;
    private const long MostTableBytes = 1 << 24;

    // A t this small beside the terms that it is the sum of is zero but for rounding.
    private const double AtInfinity = 1e-13;
    private readonly ChartBuilder charts = new(work.Space.Planes, work.Budget);
    private readonly CellSearch search = new(work.Terms, work.Budget);
    private double[] point = [], best = [], focus = [];
    private long lastNode;

    /// <summary>Gives a lower bound on the piece, or the incumbent's value if that is less. The cone is left as it is.</summary>
    /// <param name="piece">The piece.</param>
    /// <param name="incumbent">Gets the best point.</param>
    /// <param name="elsewhere">A bound on the rest of the region, for reports of progress.</param>
    public double Solve(Cone piece, Incumbent incumbent, double elsewhere) =>
        Solve(piece, incumbent, elsewhere, stopAt: long.MaxValue);

    /// <summary>Looks for a better point, without insisting on a proof.</summary>
    public void Explore(Cone piece, Incumbent incumbent) => Solve(piece, incumbent, double.NegativeInfinity, SpareLimit);

    private long SpareLimit => SpareNodes + SpareFactor * work.Budget.Nodes;

    private double Solve(Cone piece, Incumbent incumbent, double elsewhere, long stopAt)
    {
        lastNode = stopAt;
        work.Landmarks.Centre(piece).CopyTo(Room.For(ref best, piece.Size));
        double bound = SolveInOneChart(piece, incumbent, elsewhere, focus: []);
        if (bound >= incumbent.Value - incumbent.Tolerance.At(incumbent.Value) || work.Budget.Reason is not null)
            return bound;
        lastNode = Math.Min(stopAt, SpareLimit);
        best.AsSpan(0, piece.Size).CopyTo(Room.For(ref focus, piece.Size));
        return Math.Max(bound, SolveAroundFocus(piece, incumbent, Math.Min(bound, elsewhere), work.Space.Planes.Free));
    }

    /// <summary>
    /// Splits the cone through the focus along each variable, so that every part has exact vertices close to it.
    /// </summary>
    private double SolveAroundFocus(Cone cone, Incumbent incumbent, double elsewhere, ReadOnlySpan<int> variables)
    {
        if (variables.IsEmpty)
            return SolveInOneChart(cone, incumbent, elsewhere, focus.AsSpan(0, cone.Size));
        Span<double> form = work.Region.Axis(variables[0]);
        form[^1] = -focus[variables[0]];
        ReadOnlySpan<int> sides = [work.Space.Planes.Add(1, form), work.Space.Planes.Add(-1, form)];
        double bound = double.PositiveInfinity;
        foreach (int side in sides)
        {
            if (work.Budget.IsSpent())
                return double.NegativeInfinity;
            if (cone.Cut(side) is not { } part)
                return SolveAroundFocus(cone, incumbent, elsewhere, variables[1..]);
            if (!part.IsEmpty)
                bound = Math.Min(bound, SolveAroundFocus(part, incumbent, elsewhere, variables[1..]));
            work.Space.Return(part);
        }

        return bound;
    }

    private double SolveInOneChart(Cone piece, Incumbent incumbent, double elsewhere, ReadOnlySpan<double> focus)
    {
        (double bound, long interval) = (double.NegativeInfinity, FirstCheckpoint);
        for (Cone? cone = piece, smaller; cone is not null; cone = smaller)
        {
            smaller = null;
            if (cone.IsEmpty)
            {
                bound = incumbent.Value;
            }
            else if (charts.TryBuild(cone, work.Landmarks.Normaliser(cone), focus)
                && search.TryBegin(cone, charts.Chart, incumbent))
            {
                smaller = Search(cone, incumbent, elsewhere, ref interval);
                OfferBest(cone, incumbent);
                bound = Math.Max(bound, cone == piece ? search.Bound : Math.Min(search.Bound, incumbent.Value));
            }

            if (cone != piece)
                work.Space.Return(cone);
        }

        return bound;
    }

    /// <summary>Searches to the end, or to a checkpoint at which the incumbent gives a much smaller cone.</summary>
    private Cone? Search(Cone cone, Incumbent incumbent, double elsewhere, ref long interval)
    {
        long checkpoint = work.Budget.Nodes + interval;
        while (search.Run(Math.Min(checkpoint, lastNode)) && !work.Budget.IsSpent() && work.Budget.Nodes < lastNode)
        {
            work.ReportIfDue(Math.Min(search.BestValue, incumbent.AtPoint.Value), Math.Min(search.Bound, elsewhere));
            if (work.Budget.Nodes < checkpoint)
                continue;
            checkpoint = work.Budget.Nodes + (interval *= 4);
            OfferBest(cone, incumbent);
            if (!IsWorthTightening(cone))
                continue;
            work.Table.Load(cone);
            if (work.Tighten(incumbent) is { } smaller)
                return smaller;
        }

        return null;
    }

    // The table is scalar work, and with many terms the others' least values leave no room to cut by.
    private bool IsWorthTightening(Cone cone) =>
        work.Table.BytesFor(cone) < MostTableBytes && work.Budget.Nodes > 4L * work.Terms.Count;

    /// <summary>Polishes the search's best point if it is in the running, and maps it back.</summary>
    private void OfferBest(Cone cone, Incumbent incumbent)
    {
        bool competes = !(search.BestValue > incumbent.Value + incumbent.Tolerance.At(incumbent.Value));
        if (competes)
            search.Polish(cone, charts.Chart);
        Span<double> y = Room.For(ref point, cone.Size), from = best.AsSpan(0, cone.Size);
        double terms = charts.Chart.ToCone(search.Best, y);
        y.CopyTo(from);
        if (cone.RayCount > 0 && y[^1] <= AtInfinity * terms && work.Region.Membership.TrySettleRay(y))
        {
            work.Landmarks.Centre(cone).CopyTo(from);
            incumbent.OfferRay(from, y, work.Terms.Evaluate(y).Value);
        }
        else if (from[^1] > 0)
        {
            Small.Divide(from, from[^1]);
            if (competes)
                incumbent.TryOffer(from);

            // Beside a pole, the chart's rounding can hide that the corner itself is better.
            if (competes && charts.Chart.VertexBeside(search.Best) is var corner and >= 0 && !cone.IsRay(corner))
                incumbent.TryOffer(cone[corner]);
        }
        else
        {
            work.Landmarks.Centre(cone).CopyTo(from);
        }
    }
}

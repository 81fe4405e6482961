using FracKernel.Polytopes;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>
/// Solves a piece of the region on which no denominator is zero, not even at infinity: puts it in a chart and searches its cells.
/// If that drags on, the incumbent may cut the piece down to one with a better chart; if precision runs out, a chart centred on
/// the best point gets a second try.
/// </summary>
internal sealed class RegularPiece(Workspace work)
{
    private const long FirstCheckpoint = 256;
    private const long MostTableEntries = 1 << 24;
    private readonly ChartBuilder charts = new(work.Space.Planes);
    private readonly CellSearch search = new(work.Terms, work.Budget);
    private double[] point = [], inner = [], focus = [];

    /// <summary>Gives a lower bound on the piece, or the incumbent's value if that is less. The cone is left as it is.</summary>
    /// <param name="piece">The piece.</param>
    /// <param name="incumbent">Gets the best point.</param>
    /// <param name="elsewhere">A bound on the rest of the region, for reports of progress.</param>
    public double Solve(Cone piece, Incumbent incumbent, double elsewhere)
    {
        Cone cone = piece;
        (double bound, bool focused, long interval) = (double.NegativeInfinity, false, FirstCheckpoint);
        while (!cone.IsEmpty && TryBegin(cone, incumbent, focused))
        {
            (SearchState state, Cone? smaller) = Search(cone, incumbent, elsewhere, ref interval);
            OfferBest(cone, incumbent);
            bound = Math.Max(bound, cone == piece ? search.Bound : Math.Min(search.Bound, incumbent.Value));
            if (smaller is not null)
                Replace(ref cone, smaller, piece);
            else if (focused || bound >= incumbent.Value - incumbent.Tolerance(incumbent.Value) || state == SearchState.Paused)
                break;
            else
                focused = true;
        }

        bound = cone.IsEmpty ? incumbent.Value : bound;
        Replace(ref cone, piece, piece);
        return bound;
    }

    private void Replace(ref Cone cone, Cone next, Cone borrowed)
    {
        if (cone != borrowed)
            work.Space.Return(cone);
        cone = next;
    }

    private bool TryBegin(Cone cone, Incumbent incumbent, bool focused)
    {
        if (!charts.TryBuild(cone, work.Landmarks.Normaliser(cone), focused ? focus : []))
            return false;
        search.Begin(cone, charts.Chart, incumbent);
        return true;
    }

    /// <summary>Searches to the end, or to a checkpoint at which the incumbent gives a much smaller cone.</summary>
    private (SearchState State, Cone? Smaller) Search(Cone cone, Incumbent incumbent, double elsewhere, ref long interval)
    {
        long checkpoint = work.Budget.Nodes + interval;
        SearchState state;
        while ((state = search.Run(checkpoint)) == SearchState.Paused && !work.Budget.IsSpent())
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
                return (state, smaller);
        }

        return (state, null);
    }

    // The table is scalar work, and with many terms the others' least values leave no room to cut by.
    private bool IsWorthTightening(Cone cone) =>
        (long)work.Terms.Count * cone.Count < MostTableEntries && work.Budget.Nodes > 4L * work.Terms.Count;

    /// <summary>Polishes the search's best point if it is in the running, and maps it back.</summary>
    private void OfferBest(Cone cone, Incumbent incumbent)
    {
        bool competes = !(search.BestValue > incumbent.Value + incumbent.Tolerance(incumbent.Value));
        if (competes)
            search.Polish();
        Span<double> y = Room.For(ref point, cone.Size), z = Room.For(ref inner, search.Best.Length);
        double terms = charts.Chart.ToCone(search.Best, y);
        bool atInfinity = cone.RayCount > 0 && y[^1] <= 1e-13 * terms;
        (atInfinity || !(y[^1] > 0) ? work.Landmarks.Centre(cone) : y).CopyTo(Room.For(ref focus, cone.Size));
        Small.Divide(focus.AsSpan(0, cone.Size), focus[cone.Size - 1]);
        if (atInfinity)
        {
            y[^1] = 0;
            incumbent.OfferRay(focus.AsSpan(0, cone.Size), y, work.Terms.Evaluate(y).Value);
            return;
        }

        // Far out, the way back can round a point out of the region: then draw it in a little.
        for (double pull = 1e-15; competes && !incumbent.TryOffer(y) && pull < 1e-5; pull *= 10)
        {
            for (int j = 0; j < z.Length; j++)
                z[j] = search.Best[j] + pull * (search.Centre[j] - search.Best[j]);
            charts.Chart.ToCone(z, y);
        }
    }
}

using FracKernel.Polytopes;
using FracKernel.Simd;

namespace FracKernel.Global;

/// <summary>The best point for the largest term, and the step that improves it within a <see cref="Sublevel"/>.</summary>
internal sealed class LevelPoint(SumWorkspace work)
{
    // The step may end on the region's edge, so it is also tried with this share of an inner point.
    private const double Inward = 1.0 / 1024;
    private readonly MatrixGame game = new();
    private double[] point = [], trial = [], mixture = [], inner = [], scales = [], depths = [];

    /// <summary>The largest term at <see cref="Point"/>; infinite if there is none.</summary>
    public double Value { get; private set; }

    /// <summary>The sum of the terms' sizes there.</summary>
    public double Magnitude { get; private set; }

    public ReadOnlySpan<double> Point => point.AsSpan(0, work.Terms.Size);

    public void Reset() => Value = double.PositiveInfinity;

    /// <summary>Takes a point y = t (x, 1) of the region if its value is below <paramref name="ceiling"/>.</summary>
    public bool Offer(ReadOnlySpan<double> y, double ceiling)
    {
        Span<double> x = Room.For(ref trial, y.Length);
        y.CopyTo(x);
        if (!work.Region.Membership.TrySettle(x) || !work.Region.Membership.IsClearOfEdge(x))
            return false;
        (double largest, double magnitude) = (double.NegativeInfinity, 0);
        for (int i = 0; i < work.Terms.Count; i++)
        {
            work.Table.Read(i, out Span<double> f, out Span<double> g);
            double term = work.Table.Term(i, Compensated.Dot(f, x) / Compensated.Dot(g, x));
            (largest, magnitude) = (Math.Max(largest, term), magnitude + Math.Abs(term));
        }

        if (!(largest < ceiling && double.IsFinite(largest)))
            return false;
        (Value, Magnitude) = (largest, magnitude);
        x.CopyTo(Room.For(ref point, x.Length));
        return true;
    }

    /// <summary>
    /// Of the cones' inner points, takes the one farthest from the edge and from infinity. A mean of the corners would not do:
    /// a level just above the optimum has corners far out.
    /// </summary>
    public void OfferInnermost(List<Cone> cones, double ceiling)
    {
        double most = 0;
        foreach (Cone cone in cones)
        {
            if (!work.Table.TryLoad(cone, work.Budget))
                return;
            Span<double> centre = Room.For(ref inner, cone.Size);
            Normalise(centre, Room.For(ref scales, cone.Count));
            double clearance = centre[^1];
            for (int i = 0; i < work.Terms.Count; i++)
            {
                work.Table.Read(i, out _, out Span<double> g);
                clearance = Math.Min(clearance, depths[i] / Small.MaxMagnitude(g));
            }

            clearance /= Small.MaxMagnitude(centre);
            most = clearance > most && Offer(centre, ceiling) ? clearance : most;
        }
    }

    /// <summary>
    /// The normalised Dinkelbach step, over the mixtures of a cone's vertices: the point whose least room below the level is
    /// greatest, with each denominator scaled to 1 at an inner point.
    /// </summary>
    public void Step(Cone cone, double level)
    {
        if (!work.Table.TryLoad(cone, work.Budget))
            return;
        Span<double> centre = Room.For(ref inner, cone.Size), y = Room.For(ref mixture, cone.Size);
        Span<double> scale = Room.For(ref scales, cone.Count);
        Normalise(centre, scale);
        Offer(centre, Value);
        if (!TryFillGame(level, scale))
            return;
        ReadOnlySpan<double> weights = game.Solve(work.Budget);
        double total = 0;
        y.Clear();
        for (int v = 0; v < cone.Count; v++)
        {
            Small.AddScaled(y, Math.Max(0, weights[v]) * scale[v], cone[v]);
            total += Math.Max(0, weights[v]);
        }

        Offer(y, Value);
        Small.AddScaled(y, Inward * total / cone.Count, centre);
        Offer(y, Value);
    }

    /// <summary>
    /// Scales each vertex so that its denominators and t, each over its greatest value, add up to 1; and sums them.
    /// </summary>
    private void Normalise(Span<double> centre, Span<double> scale)
    {
        (VertexTable table, Cone cone) = (work.Table, work.Table.Cone);
        double mostT = 0;
        for (int v = 0; v < cone.Count; v++)
            mostT = Math.Max(mostT, cone[v][^1]);
        for (int v = 0; v < cone.Count; v++)
            scale[v] = cone[v][^1] / mostT;
        for (int i = 0; i < work.Terms.Count; i++)
            Small.AddScaled(scale, 1 / Small.MaxMagnitude(table.Denominators(i)), table.Denominators(i));
        centre.Clear();
        for (int v = 0; v < cone.Count; v++)
        {
            scale[v] = scale[v] > 0 ? 1 / scale[v] : 1;
            Small.AddScaled(centre, scale[v], cone[v]);
        }

        Span<double> depth = Room.For(ref depths, work.Terms.Count);
        for (int i = 0; i < depth.Length; i++)
            depth[i] = Small.Dot(table.Denominators(i), scale);
    }

    /// <summary>A column for each side of each term: its room at each vertex, in units of the objective.</summary>
    private bool TryFillGame(double level, ReadOnlySpan<double> scale)
    {
        (VertexTable table, TermTable terms) = (work.Table, work.Terms);
        game.Reset(scale.Length, 2 * terms.Count);
        double tightest = double.PositiveInfinity;
        for (int column = 0; column < 2 * terms.Count; column++)
        {
            (int i, int side) = (column / 2, column % 2 * 2 - 1);
            if (table.MustStopAt(i, work.Budget))
                return false;
            Range allowed = Sublevel.Allowed(terms, i, level);
            double limit = side < 0 ? allowed.Low : allowed.High, most = 0;
            double slope = Math.Abs(terms.WeightOf(i) * (terms.ShapeOf(i).IsSquared() ? 2 * limit : 1)) / depths[i];
            for (int v = 0; v < scale.Length; v++)
            {
                double room = side * Math.FusedMultiplyAdd(limit, table.Denominators(i)[v], -table.Numerators(i)[v]);
                game.Row(v)[column] = double.IsFinite(limit) ? Math.Max(0, room) * slope * scale[v] : double.PositiveInfinity;
                most = Math.Max(most, game.Row(v)[column]);
            }

            tightest = most > 0 ? Math.Min(tightest, most) : tightest;
        }

        for (int v = 0; v < scale.Length; v++)
        {
            foreach (ref double room in game.Row(v))
                room = double.MinNumber(room / tightest, 1e6);
        }

        return true;
    }
}

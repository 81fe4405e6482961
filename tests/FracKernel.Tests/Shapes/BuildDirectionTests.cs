using FracKernel.Applications;
using FracKernel.Applications.Polygons;
using FracKernel.Tests.Support;
using static FracKernel.Tests.Shapes.Outlines;

namespace FracKernel.Tests.Shapes;

public class BuildDirectionTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(SupportCost.Area)]
    [InlineData(SupportCost.Contact)]
    public void EveryArcMatchesSlabs(SupportCost cost) => Seeded.Check(25, random =>
    {
        Polygon polygon = Outlines.Random(random);
        var hull = new Hull(polygon);
        var effort = new Effort(null, Token);
        var sweep = new SupportSweep(polygon, hull, Pocket.AllOf(polygon, hull, effort)!, cost, effort);
        double unit = Math.Pow(polygon.Lattice.Unit, cost == SupportCost.Area ? 2 : 1), least = double.PositiveInfinity;
        foreach (SupportArc arc in sweep.Arcs())
        {
            double exact = BySlabs(polygon, polygon.Lattice.Unit * polygon.Lattice.Vector(arc.Critical), cost);
            double between = BySlabs(polygon, arc.DirectionAt(0.05 + 0.9 * random.NextDouble()), cost);
            AssertNear(exact, arc.CostAtStart * unit, 1e-8);
            Assert.True(between >= arc.QuickBound() * unit - 1e-7);
            least = Math.Min(least, Math.Min(exact, between));
        }

        Result result = BuildDirection.Find(polygon, cost, cancellationToken: Token).Result;
        Assert.Equal(Status.Optimal, result.Status);
        Assert.True(result.Bound <= least + 1e-9 && result.Objective <= least * (1 + 1e-6) + 1e-6);
    });

    [Fact]
    public void OutlineHoldsThePolygonAndItsSupports() => Seeded.Check(10, random =>
    {
        Polygon polygon = Outlines.Random(random);
        BuildDirection build = BuildDirection.Find(polygon, cancellationToken: Token);
        AssertNear(polygon.Area + build.Result.Objective, Area(build.Outline), 1e-8);
    });

    // The decimals make a rectangle, though the doubles nearest to them do not.
    [Theory]
    [InlineData(SupportCost.Area, 1)]
    [InlineData(SupportCost.Contact, 1)]
    [InlineData(SupportCost.Area, 1e10)]
    public void TiltedRectangleNeedsNoSupport(SupportCost cost, double scale)
    {
        var polygon = Polygon.Create(Points(0.1, 0.2, 0.4, 0.6, -0.4, 1.2, -0.7, 0.8).Select(point => scale * point));
        Result result = BuildDirection.Find(polygon, cost, cancellationToken: Token).Result;
        Assert.Equal((Status.Optimal, 0, 0), (result.Status, result.Objective, result.Bound));
    }

    [Fact]
    public void CancellationLeavesATrueBound()
    {
        Result result = BuildDirection.Find(Of(0, 0, 2, 1, 0, 2, 1, 1), cancellationToken: new CancellationToken(true)).Result;
        Assert.Equal((Status.Limit, 0, "the solve was cancelled"), (result.Status, result.Bound, result.Message));
    }

    /// <summary>The cost by its definition, in slabs between the vertices. Whole numbers keep every tie exact.</summary>
    private static double BySlabs(Polygon polygon, PlanePoint up, SupportCost cost)
    {
        PlanePoint[] points = [.. polygon.Vertices.Select(vertex => new PlanePoint(vertex.Cross(up), vertex.Dot(up)))];
        (PlanePoint From, PlanePoint To)[] edges = [.. points.Select((point, k) => (point, points[(k + 1) % points.Length]))];
        double[] cuts = [.. points.Select(point => point.X).Distinct().Order()];
        (double platform, double area, double contact) = (points.Min(point => point.Y), 0, 0);
        foreach ((double left, double right) in cuts.Zip(cuts.Skip(1)))
        {
            static double Height((PlanePoint From, PlanePoint To) edge, double x) =>
                edge.From.Toward(edge.To, (x - edge.From.X) / (edge.To.X - edge.From.X)).Y;
            var stack = edges.Where(edge => Math.Min(edge.From.X, edge.To.X) <= left && Math.Max(edge.From.X, edge.To.X) >= right)
                .OrderBy(edge => Height(edge, (left + right) / 2)).ToArray();
            area += (right - left) * (Height(stack[^1], (left + right) / 2) - platform);
            contact += stack[..^1].Where(edge => edge.From.Y > platform || edge.To.Y > platform)
                .Sum(edge => double.Hypot(right - left, Height(edge, right) - Height(edge, left)));
            contact += edges.Where(edge => edge.From.X == edge.To.X && edge.From.X == (edge.To.Y > edge.From.Y ? left : right))
                .Where(edge => Height(stack[^1], edge.From.X) > (edge.From.Y + edge.To.Y) / 2)
                .Sum(edge => Math.Abs(edge.To.Y - edge.From.Y));
        }

        return cost == SupportCost.Area ? area / up.Dot(up) - polygon.Area : contact / up.Length;
    }
}

using FracKernel.Applications;
using FracKernel.Applications.Polygons;
using FracKernel.Tests.Support;
using static FracKernel.Tests.Shapes.Outlines;

namespace FracKernel.Tests.Shapes;

public class StarCoverTests
{
    private static readonly double[] Cup = [0, 0, 3, 0, 3, 3, 2, 3, 2, 1, 1, 1, 1, 3, 0, 3];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void NoCentreBeatsTheBound() => Seeded.Check(40, random =>
    {
        Polygon polygon = Outlines.Random(random);
        StarCover cover = StarCover.Find(polygon, cancellationToken: Token);
        Assert.Equal(Status.Optimal, cover.Result.Status);
        AssertNear(Area(cover.Outline), cover.Area, 1e-8);

        double size = polygon.Vertices.Max(vertex => vertex.Length);
        for (int k = 0; k < 150; k++)
        {
            double reach = size * Math.Pow(10, -3 * random.NextDouble());
            PlanePoint step = reach * new PlanePoint(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
            PlanePoint centre = (k % 3 == 0 ? cover.Center : polygon.Vertices[k % polygon.Vertices.Length]) + step;
            Assert.True(Area(Envelope.Around(polygon, centre)) >= cover.Result.Bound * (1 - 1e-12), $"{centre} beats the bound");
        }
    });

    [Fact]
    public void WindowsGiveTheAreaAndCellsBoundItAnywhere() => Seeded.Check(30, random =>
    {
        Polygon polygon = Outlines.Random(random);
        var hull = new Hull(polygon);
        var frame = new CoverFrame(polygon, hull);
        Wedge[] wedges = [.. Pocket.AllOf(polygon, hull, new Effort(null, Token))!
            .SelectMany(pocket => pocket.Shadows, (_, shadow) => new Wedge(frame, shadow))];
        Line[] lids = [.. hull.Lids.Select(lid => Line.Through(frame.Points[lid.To], frame.Points[lid.From]))
            .Select(line => line with { Slope = 0.5 * line.Slope })];
        double True(PlanePoint centre) => Area(Envelope.Around(polygon, frame.ToGiven(centre))) / frame.AreaUnit;

        for (int k = 0; k < 20; k++)
        {
            Cell cell = Cell.Square(2);
            for (int cuts = random.Next(4, 16); cuts > 0; cuts--)
            {
                Line cut = cell.Bisector();
                cell = cell.Clip(cut.At(new(0.4, 0.4)) > 0 ^ random.Next(4) == 0 ? cut : cut.Reversed)!;
            }

            var model = new CellModel(cell);
            Array.ForEach(wedges, wedge => model.Add(wedge));
            Array.ForEach(lids, lid => model.Add(lid));
            foreach (PlanePoint point in cell.Corners.Select(corner => corner.Toward(cell.Center, random.NextDouble() / 4)))
            {
                double change = True(point) - True(cell.Center);
                double outside = lids.Sum(lid => Math.Max(0, lid.At(point)) - Math.Max(0, lid.At(cell.Center)));
                AssertNear(change, outside + wedges.Sum(wedge => wedge.Swept(cell.Center, point)), 1e-9);
                Assert.True(change >= model.Fall - 1e-9);
            }
        }
    });

    [Fact]
    public void StarShapedPolygonNeedsNoSearch()
    {
        Result result = StarCover.Find(Of(0, 0, 4, 0, 4, 1, 1, 1, 1, 4, 0, 4), cancellationToken: Token).Result;
        Assert.Equal((Status.Optimal, 7, 7, 0), (result.Status, result.Objective, result.Bound, result.Nodes));
    }

    // From the middle of the base, each prong shades a triangle of the slot that is 2 high and 1/3 wide.
    [Theory]
    [InlineData(1, 1, 0)]
    [InlineData(1e-9, 1e-9, 0)]
    [InlineData(1e6, 1e-3, 0)]
    [InlineData(1e-20, 1e20, 0)]
    [InlineData(1, 1, 5e6)]
    public void CupIsCoveredFromItsBaseInAnyUnits(double width, double height, double offset)
    {
        var polygon = Polygon.Create(Points(Cup).Select(at => new PlanePoint(offset + width * at.X, offset + height * at.Y)));
        StarCover cover = StarCover.Find(polygon, cancellationToken: Token);
        Assert.Equal(Status.Optimal, cover.Result.Status);
        AssertNear(7 + 2 / 3.0, cover.Area / (width * height), 1e-6);
    }

    [Fact]
    public void CentreOfAFanIsOutsideItsHull()
    {
        StarCover cover = StarCover.Find(
            Of(-1, 10, 1, 10, 10, 100, 9, 100, 0.99, 11, -0.99, 11, -9, 100, -10, 100), cancellationToken: Token);
        Assert.Equal(Status.Optimal, cover.Result.Status);
        Assert.True(cover.Center.Y < 9);
        AssertNear(Area(cover.Outline), cover.Area, 1e-9);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void LimitLeavesATrueGap(long nodes)
    {
        StarCover cover = StarCover.Find(Of(Cup), new() { NodeLimit = nodes }, Token);
        Assert.Equal((Status.Limit, "the node limit was reached"), (cover.Result.Status, cover.Result.Message));
        Assert.InRange(7 + 2 / 3.0, cover.Result.Bound, cover.Area + 1e-12);
        AssertNear(Area(cover.Outline), cover.Area, 1e-9);
    }
}

using FracKernel.Applications;

namespace FracKernel.Tests.Shapes;

/// <summary>Polygons for tests.</summary>
internal static class Outlines
{
    public static PlanePoint[] Points(params double[] numbers) =>
        [.. numbers.Chunk(2).Select(pair => new PlanePoint(pair[0], pair[1]))];

    public static Polygon Of(params double[] numbers) => Polygon.Create(Points(numbers));

    /// <summary>Grows a triangle by random vertices. A coarse grid makes many of them collinear.</summary>
    public static Polygon Random(Random random)
    {
        int grid = random.GetItems([4, 7, 12, 1000], 1)[0], count = random.Next(4, 26);
        List<PlanePoint> ring = [new(1, 1), new(3, 1), new(1, 2)];
        for (int tries = 0; tries < 300 && ring.Count < count; tries++)
        {
            int place = random.Next(ring.Count);
            ring.Insert(place, new(random.Next(grid + 1), random.Next(grid + 1)));
            if (!Polygon.TryCreate(ring, null, out _, out _))
                ring.RemoveAt(place);
        }

        return Polygon.Create(ring);
    }

    public static double Area(IReadOnlyList<PlanePoint> ring) =>
        ring.Select((point, k) => (point - ring[0]).Cross(ring[(k + 1) % ring.Count] - ring[0])).Sum() / 2;

    public static void AssertNear(double expected, double actual, double tolerance) =>
        Assert.True(Math.Abs(actual - expected) <= tolerance * Math.Max(1, Math.Abs(expected)), $"{actual} is not {expected}");
}

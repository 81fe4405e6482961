using FracKernel.Applications;
using FracKernel.Tests.Support;
using static FracKernel.Tests.Scenes.RandomTrack;

namespace FracKernel.Tests.Scenes;

public class TriangulatorTests
{
    private static readonly Camera[] Row = [.. new Vector3D[] { new(0, 0, 0), new(1, 0, 0), new(0, 0, 2) }.Select(At)];

    public static TheoryData<ReprojectionCost> Costs => [.. Enum.GetValues<ReprojectionCost>()];

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Costs))]
    public void NoPlaceBeatsTheBound(ReprojectionCost cost) => Seeded.Check(60, random =>
    {
        (RandomTrack track, double floor) = (Draw(random), random.Next(4) == 0 ? 1 : 0);
        Location found = track.Solve(cost, new() { NodeLimit = 2_000_000 }, floor);
        Assert.True(found.Status is Status.Optimal or Status.Unattained, $"{found}");
        Assert.InRange(found.Gap, 0, 1e-6);
        Vector3D place = found.Point ?? 1e13 * found.Ray!.Value;
        if (found is { Status: Status.Unattained, Ray: null })
            Assert.Contains(place, track.Cameras.Select(camera => camera.Center));
        else
            Assert.Equal(found.Objective, track.CostAt(place, cost, floor * (1 - 1e-8)), 1e-7 * Math.Max(1, found.Objective));
        IEnumerable<Vector3D> nearby = Enumerable.Range(0, 60).Select(k => place + Draw(random, Math.Pow(10, -k % 7)));
        foreach (Vector3D sample in track.Samples(random).Concat(nearby))
            Assert.False(track.CostAt(sample, cost, floor) < found.Bound * (1 - 1e-7) - 1e-9, $"{sample} beats {found}");
    });

    [Theory]
    [MemberData(nameof(Costs))]
    public void ShortCutsAgreeWithTheSolverOnTheWholeRegion(ReprojectionCost cost) => Seeded.Check(40, random =>
    {
        RandomTrack track = Draw(random);
        Location quick = track.Solve(cost);
        var sights = new Sights();
        foreach ((int index, double x, double y) in track.Observations)
            sights.Add(track.Cameras[index].Rotation, Pinhole, track.Cameras[index].Center, x, y, sign: 1);
        Location whole =
            new OpenSearch(sights, new ResidualTable(), new() { NodeLimit = 200_000 }).Solve(new(cost, 0, 0, default), null);
        double slack = 1e-9 * Math.Max(1, quick.Objective);
        Assert.False(whole.Objective < quick.Bound - slack || quick.Objective < whole.Bound - slack, $"{quick} against {whole}");
        Assert.True(whole.Status is Status.Optimal or Status.Unattained, $"{whole}");
    });

    [Fact]
    public void AnOrdinaryTrackIsProvedWithoutASearchOrAnAllocation()
    {
        Observation[] track = [.. Enumerable.Range(0, 3).Select(i => See(Row, i, new(0.3, 0.2, 7), new(i - 1, 0.5 * i, 0)))];
        (var triangulator, Location found) = (new Triangulator(), default);
        Assert.Equal(0, Allocation.OnceWarm(() => found = triangulator.Triangulate(Row, track, null, Stop)));
        Assert.Equal((Status.Optimal, 0, 3), (found.Status, found.Nodes, found.Views));
    }

    [Theory]
    [InlineData(ReprojectionCost.L2)]
    [InlineData(ReprojectionCost.L1)]
    public void ASearchAllocatesNothingOnceWarm(ReprojectionCost cost)
    {
        Observation[] track = [new(0, 310, 240), new(2, 420, 240)];
        (var triangulator, Location found) = (new Triangulator { Cost = cost }, default);
        Assert.Equal(0, Allocation.OnceWarm(() => found = triangulator.Triangulate(Row, track, null, Stop)));
        Assert.NotEqual(0, found.Nodes);
    }

    [Theory]
    [InlineData(ReprojectionCost.L2, 200)]
    [InlineData(ReprojectionCost.L1, 20)]
    [InlineData(ReprojectionCost.LInfinity, 10)]
    public void RaysThatPartMeetAtInfinity(ReprojectionCost cost, double least)
    {
        Location found = new RandomTrack(Row[..2], [new(0, 310, 240), new(1, 330, 240)]).Solve(cost);
        Assert.Equal((Status.Unattained, null), (found.Status, found.Point));
        Assert.InRange(least, found.Bound, found.Objective + 1e-9);
        Assert.Equal(1, found.Ray!.Value.Z, 1e-3);
    }

    [Theory]
    [InlineData(ReprojectionCost.L2, 100)]
    [InlineData(ReprojectionCost.L1, 10)]
    [InlineData(ReprojectionCost.LInfinity, 10)]
    public void RaysThatMeetBehindACameraEndAtItsCentre(ReprojectionCost cost, double least)
    {
        var track = new RandomTrack([Row[0], Row[2]], [new(0, 310, 240), new(1, 420, 240)]);
        Location found = track.Solve(cost);
        Assert.Equal((Status.Unattained, Row[2].Center, null), (found.Status, found.Point, found.Ray));
        Assert.InRange(least, found.Bound, found.Objective + 1e-9);

        Location floored = track.Solve(cost, floor: 0.1);
        Assert.Equal(Status.Optimal, floored.Status);
        Assert.Equal(0.1, Row[2].Depth(floored.Point!.Value), 1e-6);
    }

    // The last two views disagree by the same amount at every distance, and the others agree only at infinity.
    [Fact]
    public void ACostThatIsLevelAtInfinityIsStillUnattained()
    {
        Camera[] cameras = [At(new(1, -1, -1)), At(new(-1, 1, 0)), At(new(1, 1, 0))];
        Location found = new RandomTrack(cameras, [new(0, 570, 240), new(1, 570, 490), new(2, 570, -10)])
            .Solve(ReprojectionCost.L2);
        Assert.Equal((Status.Unattained, null), (found.Status, found.Point));
        Assert.Equal(2 * 250 * 250, found.Objective, 1e-6);
    }

    [Fact]
    public void AnImageThatOccursTwiceKeepsItsOwnCostAtItsCentre()
    {
        Camera[] cameras = [At(new(0.3, 0.7, 0.1)), At(new(0.3, 0.7, 2.1))];
        Location found =
            new RandomTrack(cameras, [new(0, 310, 240), new(1, 420, 243), new(1, 420, 237)]).Solve(ReprojectionCost.L2);
        Assert.Equal((Status.Unattained, cameras[1].Center), (found.Status, found.Point));
        Assert.Equal(100 + 2 * 9, found.Objective, 2e-4);
    }

    [Fact]
    public void AFlatValleyThatEndsAtACentreIsClosed()
    {
        // Between its two pixels, the second image costs 30 + 20 wherever the point is seen.
        var track = new RandomTrack([Row[0], Row[2]], [new(0, 310, 240), new(1, 420, 250), new(1, 450, 230)]);
        Location found = track.Solve(ReprojectionCost.L1, new() { NodeLimit = 100_000 });
        Assert.Equal(Status.Unattained, found.Status);
        Assert.Equal(10 + 50, found.Objective, 1e-4);
    }

    [Theory]
    [InlineData(ReprojectionCost.L2, 8)]
    [InlineData(ReprojectionCost.L1, 4)]
    [InlineData(ReprojectionCost.LInfinity, 2)]
    public void WithoutABaselineTheDepthIsTheGuess(ReprojectionCost cost, double least)
    {
        var triangulator = new Triangulator { Cost = cost };
        Location one = triangulator.Triangulate(Row, [new(1, 420, 240)], guess: new(9, 9, 5), Stop);
        Assert.Equal((Status.Optimal, true), (one.Status, one.IsDepthFree));
        Assert.Equal(0, (one.Point!.Value - new Vector3D(2, 0, 5)).Length, 1e-12);

        Location two = triangulator.Triangulate([Row[1], At(Row[1].Center)], [new(0, 420, 240), new(1, 424, 240)], null, Stop);
        Assert.Equal((Status.Optimal, true), (two.Status, two.IsDepthFree));
        Assert.Equal(least, two.Objective, 1e-5);
    }

    [Fact]
    public void MapCoordinatesLoseNothing()
    {
        var shift = new Vector3D(4e5, 5e6, 300);
        Observation[] track = [new(0, 341, 255), new(1, 270, 254), new(2, 349, 261)];
        Location near = new Triangulator().Triangulate(Row, track, null, Stop);
        Location far = new Triangulator().Triangulate([.. Row.Select(camera => At(camera.Center + shift))], track, null, Stop);
        Assert.Equal(Status.Optimal, far.Status);
        Assert.Equal(0, (far.Point!.Value - shift - near.Point!.Value).Length, 1e-8);
    }

    [Fact]
    public void WhatCannotBeSolvedSaysWhy()
    {
        Camera unplaced = new(default, default, new Lens(0, 0));
        Camera barrel = new(Rotation.Identity, default, Pinhole with { K1 = -0.5 });
        Camera backward = Camera.At(new(0, 0, -1), Rotation.FromQuaternion(0, 0, 1, 0), Pinhole);
        Camera[] cameras = [Row[0], unplaced, barrel, backward, new(default, default, Pinhole)];
        Location Solve(params Observation[] track) => new Triangulator().Triangulate(cameras, track, null, Stop);

        Assert.Equal(1, Solve(new(0, 1, 1), new(1, 1, 1)).Views);
        Assert.Equal("no placed camera sees the point", Solve(new Observation(1, 1, 1)).Message);
        Assert.Equal("observation 1: there is no camera 7", Solve(new(0, 1, 1), new(7, 1, 1)).Message);
        Assert.Contains("distortion", Solve(new Observation(2, 900, 240)).Message);
        Assert.Contains("not finite", Solve(new Observation(0, double.NaN, 0)).Message);
        Assert.Contains("singular", Solve(new Observation(4, 0, 0)).Message);
        Assert.Equal(Status.Infeasible, Solve(new(0, 1, 1), new(3, 1, 1)).Status);
    }

    [Theory]
    [MemberData(nameof(Costs))]
    public void ALimitLeavesATrueBound(ReprojectionCost cost)
    {
        var track = new RandomTrack(Row, [new(0, 100, 30), new(1, 500, 400), new(2, 600, 20)]);
        Location stopped = track.Solve(cost, new() { NodeLimit = 1 });
        Assert.Equal((Status.Limit, "the node limit was reached"), (stopped.Status, stopped.Message));
        Assert.InRange(track.Solve(cost).Objective, stopped.Bound, stopped.Objective * (1 + 1e-6));
    }

    [Theory]
    [MemberData(nameof(Costs))]
    public void ALimitNeverTurnsACentreOrARayIntoAnOptimum(ReprojectionCost cost)
    {
        RandomTrack atCentre = new([Row[0], Row[2]], [new(0, 310, 240), new(1, 420, 240)]);
        RandomTrack atInfinity = new(Row[..2], [new(0, 310, 240), new(1, 330, 240)]);
        foreach (RandomTrack track in (RandomTrack[])[atCentre, atInfinity])
        {
            for (long nodes = track.Solve(cost).Nodes, last = Math.Max(0, nodes - 30); nodes >= last; nodes--)
                Assert.NotEqual(Status.Optimal, track.Solve(cost, new() { NodeLimit = nodes }).Status);
        }
    }

    [Theory]
    [InlineData(ReprojectionCost.L2)]
    [InlineData(ReprojectionCost.LInfinity)]
    public void AGapBelowRoundingEndsByItself(ReprojectionCost cost)
    {
        var track = new RandomTrack([Row[0], Row[2]], [new(0, 310, 243), new(1, 420, 251)]);
        Location found = track.Solve(cost, new() { Gap = 0, NodeLimit = 1_000_000 });
        Assert.InRange(found.Nodes, 1, 500_000);
        Assert.InRange(track.Solve(cost).Objective, found.Bound, found.Objective * (1 + 1e-6));
    }

    [Fact]
    public void ALimitKeepsTheRayOfTheLocalFit()
    {
        Location found = new RandomTrack(Row[..2], [new(0, 310, 240), new(1, 330, 240)])
            .Solve(ReprojectionCost.L2, new() { Gap = 0, NodeLimit = 0 });
        Assert.Equal((Status.Limit, null), (found.Status, found.Point));
        Assert.Equal(200, found.Objective, 1e-9);
    }

    [Theory]
    [InlineData(ReprojectionCost.L2, 3000, 0)]
    [InlineData(ReprojectionCost.L2, 300, 30)]
    [InlineData(ReprojectionCost.L1, 300, 30)]
    [InlineData(ReprojectionCost.LInfinity, 300, 0)]
    public void LocatesACameraFromItsLandmarks(ReprojectionCost cost, int count, int outliers)
    {
        var random = new Random(count);
        Camera[] camera =
            [Camera.At(new(3, -2, 1), Rotation.FromVector(new(0.2, -0.4, 0.1)), Pinhole with { K1 = 0.05, P2 = 0.01 })];
        Landmark[] landmarks = [.. Enumerable.Range(0, count).Select(k =>
        {
            Vector3D point = camera[0].Center + 8 * camera[0].Rotation.Forward + Draw(random, 3);
            Observation seen = See(camera, 0, point, Draw(random, k < outliers ? 200 : 1));
            return new Landmark(point, seen.X, seen.Y);
        })];
        Location found = new Triangulator { Cost = cost }.LocateCamera(camera[0].Rotation, camera[0].Lens, landmarks, Stop);
        Assert.Equal(Status.Optimal, found.Status);
        Assert.InRange(
            (found.Point!.Value - camera[0].Center).Length, 0, cost == ReprojectionCost.L2 && outliers > 0 ? 0.3 : 0.01);
    }

    [Fact]
    public void ALensUndoesItsOwnDistortion() => Seeded.Check(200, random =>
    {
        (Vector3D top, Vector3D bottom, Vector3D skew, Vector3D way) =
            (Draw(random, 0.1), Draw(random, 0.05), Draw(random, 0.01), Draw(random, 0.6));
        Lens lens = Pinhole with { K1 = top.X, K2 = top.Y, K3 = top.Z, P1 = skew.X, P2 = skew.Y };
        lens = lens with { K4 = bottom.X, K5 = bottom.Y, K6 = bottom.Z };
        (double pixelX, double pixelY) = lens.ToPixel(way.X, way.Y);
        (double x, double y) = lens.ToDirection(pixelX, pixelY)!.Value;
        Assert.Equal(0, double.Hypot(x - way.X, y - way.Y), 1e-14);
    });

    private static Camera At(Vector3D centre) => Camera.At(centre, Rotation.Identity, Pinhole);
}

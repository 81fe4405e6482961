using System.Collections.Immutable;
using FracKernel.Applications;

namespace FracKernel.Formats.Scenes;

/// <summary>
/// Bundle Adjustment in the Large: observations, then cameras, then points. A first pass checks the file and keeps the cameras.
/// Observations in the order of their points are then streamed; in any other order they are held, at 20 bytes each.
/// </summary>
internal sealed class BalReader : SceneReader
{
    private readonly Func<Stream> open;
    private readonly int cameraCount, pointCount, observationCount;
    private readonly long observationsStart, pointsStart;
    private readonly bool isOrdered = true;

    public BalReader(Func<Stream> open, TextFields fields, int cameraCount, int pointCount)
    {
        (this.open, this.cameraCount, this.pointCount) = (open, cameraCount, pointCount);
        (observationCount, observationsStart) = (fields.Count("the number of observations"), fields.Position);
        for (int k = 0, last = 0; k < observationCount; k++)
        {
            int point = ReadObservation(fields).Point;
            (isOrdered, last) = (isOrdered && point >= last, point);
        }

        List<Camera> cameras = [];
        while (cameras.Count < cameraCount)
        {
            var rotation = Rotation.FromVector(fields.Vector("a camera's rotation"));
            cameras.Add(Turned(rotation, fields.Vector("a camera's translation"), fields.Vector("a camera's f, k1 and k2")));
        }

        (Cameras, pointsStart) = ([.. cameras], fields.Position);
        for (int k = 0; k < pointCount; k++)
            fields.Point();
        fields.RequireEnd();
    }

    public override bool HasColours => false;

    public override Stream OpenPoints() => open();

    public override IEnumerable<StoredTrack> Read()
    {
        using var points = new TextFields(open());
        points.SkipTo(pointsStart);
        int id = 0;
        foreach (ImmutableArray<Observation> observations in isOrdered ? InOrder() : Sorted())
        {
            StoredPoint point = points.Point();
            yield return new StoredTrack(new Track(id++, point.Value, null, observations), point);
        }
    }

    private (int Point, Observation Observation) ReadObservation(TextFields fields)
    {
        int camera = fields.Below(cameraCount, "an observation's camera");
        int point = fields.Below(pointCount, "an observation's point");
        return (point, new Observation(camera, fields.Number("an observation's x"), -fields.Number("an observation's y")));
    }

    private IEnumerable<(int Point, Observation Observation)> Observations()
    {
        using var fields = new TextFields(open());
        fields.SkipTo(observationsStart);
        for (int k = 0; k < observationCount; k++)
            yield return ReadObservation(fields);
    }

    private IEnumerable<ImmutableArray<Observation>> InOrder()
    {
        using IEnumerator<(int Point, Observation Observation)> next = Observations().GetEnumerator();
        List<Observation> track = [];
        bool hasNext = next.MoveNext();
        for (int point = 0; point < pointCount; point++, track.Clear())
        {
            for (; hasNext && next.Current.Point == point; hasNext = next.MoveNext())
                track.Add(next.Current.Observation);
            yield return [.. track];
        }
    }

    /// <summary>A counting sort, which leaves each point's entry at the end of its track.</summary>
    private IEnumerable<ImmutableArray<Observation>> Sorted()
    {
        (int[] next, var all) = (new int[pointCount + 1], new Observation[observationCount]);
        foreach ((int point, _) in Observations())
            next[point + 1]++;
        for (int point = 0; point < pointCount; point++)
            next[point + 1] += next[point];
        foreach ((int point, Observation observation) in Observations())
            all[next[point]++] = observation;
        for (int point = 0, start = 0; point < pointCount; start = next[point++])
            yield return ImmutableArray.Create(all, start, next[point] - start);
    }
}

using FracKernel.Applications;

namespace FracKernel.Formats.Scenes;

/// <summary>Bundler v0.3: cameras, then each point with its colour and its track, so only the cameras are held.</summary>
internal sealed class BundlerReader : SceneReader
{
    private readonly Func<Stream> open;
    private readonly int pointCount;
    private readonly long pointsStart;

    public BundlerReader(Func<Stream> open, TextFields fields, int cameraCount, int pointCount)
    {
        const string Row = "a camera's rotation";
        List<Camera> cameras = [];
        while (cameras.Count < cameraCount)
        {
            Vector3D lens = fields.Vector("a camera's f, k1 and k2");
            var rotation = new Rotation(fields.Vector(Row), fields.Vector(Row), fields.Vector(Row));
            cameras.Add(Turned(rotation, fields.Vector("a camera's translation"), lens));
        }

        (this.open, this.pointCount, Cameras, pointsStart) = (open, pointCount, [.. cameras], fields.Position);
    }

    public override Stream OpenPoints() => open();

    public override IEnumerable<StoredTrack> Read()
    {
        using var fields = new TextFields(open());
        while (fields.Position < pointsStart && fields.HasMore())
            fields.Word("a camera");
        List<Observation> track = [];
        for (int id = 0; id < pointCount; id++, track.Clear())
        {
            (StoredPoint point, (byte, byte, byte) colour) = (fields.Point(), fields.Color());
            for (int count = fields.Count("the number of a point's views"); track.Count < count;)
            {
                int camera = fields.Below(Cameras.Length, "a view's camera");
                fields.Whole("a view's key", sizeof(int));
                track.Add(new Observation(camera, fields.Number("a view's x"), -fields.Number("a view's y")));
            }

            yield return new StoredTrack(new Track(id, point.Value, colour, [.. track]), point);
        }

        fields.RequireEnd();
    }
}

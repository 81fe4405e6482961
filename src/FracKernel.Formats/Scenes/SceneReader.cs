using System.Collections.Immutable;
using FracKernel.Applications;

namespace FracKernel.Formats.Scenes;

/// <summary>Where a field lies in the bytes that <see cref="SceneReader.OpenPoints"/> gives.</summary>
internal readonly record struct Slot(long Start, long End);

/// <summary>A point, and where its coordinates are written.</summary>
internal readonly record struct StoredPoint(Vector3D Value, Slot X, Slot Y, Slot Z);

/// <summary>A track, with the places of the fields that change when its point moves.</summary>
internal readonly record struct StoredTrack(Track Track, StoredPoint Point, Slot? Error = null);

/// <summary>One format of scenes. Its constructor reads the cameras.</summary>
internal abstract class SceneReader
{
    public ImmutableArray<Camera> Cameras { get; protected init; }

    public virtual bool HasColours => true;

    public virtual bool IsBinary => false;

    public abstract IEnumerable<StoredTrack> Read();

    /// <summary>The file that holds the points, unpacked.</summary>
    public abstract Stream OpenPoints();

    /// <summary>How far a point is seen from each of a track's observations by a placed camera, in distorted pixels.</summary>
    public IEnumerable<double> Misses(Track track, Vector3D point)
    {
        foreach ((int camera, double seenX, double seenY) in track.Observations)
        {
            if (Cameras[camera].IsPlaced && Cameras[camera].Project(point) is var (x, y))
                yield return new Vector3D(x - seenX, y - seenY, 0).Length;
        }
    }

    /// <summary>A camera of BAL or Bundler, which looks along -z with y up. Its pixels' y must be negated too.</summary>
    protected static Camera Turned(Rotation rotation, Vector3D translation, Vector3D focalAndRadial) => new(
        new Rotation(rotation.Right, -rotation.Down, -rotation.Forward),
        new Vector3D(translation.X, -translation.Y, -translation.Z),
        new Lens(focalAndRadial.X, focalAndRadial.X) { K1 = focalAndRadial.Y, K2 = focalAndRadial.Z });
}

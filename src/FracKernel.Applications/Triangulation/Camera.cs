namespace FracKernel.Applications;

/// <summary>A calibrated camera. It sees the point X in the direction R X + t, looking along +z with y down.</summary>
/// <param name="rotation">R.</param>
/// <param name="translation">t.</param>
/// <param name="lens">What turns a direction into a pixel.</param>
public sealed class Camera(Rotation rotation, Vector3D translation, Lens lens)
{
    /// <summary>What messages and results call it; null for its place in the list.</summary>
    public string? Name { get; init; }

    /// <summary>R.</summary>
    public Rotation Rotation { get; } = rotation;

    /// <summary>The point that R X + t sends to the origin.</summary>
    public Vector3D Center { get; private init; } = -rotation.Undo(translation);

    /// <summary>What turns a direction into a pixel.</summary>
    public Lens Lens { get; } = lens;

    /// <summary>False for a camera with no focal length, which is how a reconstruction marks an image that it left out.</summary>
    public bool IsPlaced => Lens.FocalX != 0 && Lens.FocalY != 0;

    /// <summary>A camera by its centre instead of its translation.</summary>
    public static Camera At(Vector3D center, Rotation rotation, Lens lens) => new(rotation, default, lens) { Center = center };

    /// <summary>How far in front of the camera a point is, along its axis.</summary>
    public double Depth(Vector3D point) => Rotation.Forward.Dot(point - Center);

    /// <summary>The pixel at which a point is seen, with the distortion.</summary>
    public (double X, double Y) Project(Vector3D point)
    {
        Vector3D seen = Rotation.Apply(point - Center);
        return Lens.ToPixel(seen.X / seen.Z, seen.Y / seen.Z);
    }
}

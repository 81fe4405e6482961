namespace FracKernel.Applications;

/// <summary>
/// Coordinates in which one view's depth takes the place of the axis nearest to it. Every depth that is parallel to it, as all
/// are for an unknown camera, then has two slopes of exactly zero, which spares the solver most of its exact arithmetic.
/// </summary>
internal readonly struct DepthAxes(Vector3D depth)
{
    private readonly Vector3D axis = Math.Abs(depth.Z) == depth.MaxMagnitude ? new(0, 0, 1)
        : Math.Abs(depth.Y) == depth.MaxMagnitude ? new(0, 1, 0)
        : new(1, 0, 0);

    /// <summary>A sight whose centre lies at an offset from the origin, along the world's axes.</summary>
    public View ToView(in Sight sight, Vector3D offset) =>
        new(ToForm(sight.Across, offset), ToForm(sight.Down, offset), ToForm(sight.Depth, offset));

    public Vector3D FromWorld(Vector3D vector) => vector + (depth.Dot(vector) - axis.Dot(vector)) * axis;

    public Vector3D ToWorld(Vector3D vector) => vector + (axis.Dot(vector) - depth.Dot(vector)) / depth.Dot(axis) * axis;

    private Form ToForm(Vector3D normal, Vector3D offset)
    {
        double share = normal.Dot(axis) / depth.Dot(axis);
        return new Form(normal - share * depth + share * axis, -normal.Dot(offset));
    }
}

namespace FracKernel.Applications;

/// <summary>A rotation from the world's axes to a camera's, as the rows of its matrix.</summary>
/// <param name="Right">The direction in which a pixel's x grows.</param>
/// <param name="Down">The direction in which its y grows.</param>
/// <param name="Forward">The direction in which the camera looks.</param>
public readonly record struct Rotation(Vector3D Right, Vector3D Down, Vector3D Forward)
{
    /// <summary>A camera that looks along the world's z.</summary>
    public static Rotation Identity { get; } = new(new(1, 0, 0), new(0, 1, 0), new(0, 0, 1));

    /// <summary>The rotation about a vector by its length in radians.</summary>
    public static Rotation FromVector(Vector3D vector)
    {
        double angle = vector.Length;
        Vector3D axis = (angle > 0 ? Math.Sin(angle / 2) / angle : 0) * vector;
        return FromQuaternion(Math.Cos(angle / 2), axis.X, axis.Y, axis.Z);
    }

    /// <summary>The rotation of the quaternion w + xi + yj + zk, which need not have length 1.</summary>
    public static Rotation FromQuaternion(double w, double x, double y, double z)
    {
        double s = 2 / (w * w + x * x + y * y + z * z);
        return new(
            new(1 - s * (y * y + z * z), s * (x * y - w * z), s * (x * z + w * y)),
            new(s * (x * y + w * z), 1 - s * (x * x + z * z), s * (y * z - w * x)),
            new(s * (x * z - w * y), s * (y * z + w * x), 1 - s * (x * x + y * y)));
    }

    /// <summary>A vector of the world in the camera's axes.</summary>
    public Vector3D Apply(Vector3D vector) => new(Right.Dot(vector), Down.Dot(vector), Forward.Dot(vector));

    /// <summary>The inverse, by Cramer's rule: a matrix from a file is orthogonal only to its printed digits.</summary>
    internal Vector3D Undo(Vector3D vector) => 1 / Right.Dot(Down.Cross(Forward))
        * (vector.X * Down.Cross(Forward) + vector.Y * Forward.Cross(Right) + vector.Z * Right.Cross(Down));
}

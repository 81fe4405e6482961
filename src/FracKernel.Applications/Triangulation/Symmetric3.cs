using System.Runtime.CompilerServices;

namespace FracKernel.Applications;

/// <summary>A symmetric 3 by 3 matrix.</summary>
internal record struct Symmetric3(double XX, double XY, double XZ, double YY, double YZ, double ZZ)
{
    public readonly double Trace => XX + YY + ZZ;

    /// <summary>Adds the upper triangle of left right'.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector3D left, Vector3D right)
    {
        (XX, XY, XZ) = (XX + left.X * right.X, XY + left.X * right.Y, XZ + left.X * right.Z);
        (YY, YZ, ZZ) = (YY + left.Y * right.Y, YZ + left.Y * right.Z, ZZ + left.Z * right.Z);
    }

    public readonly Symmetric3 Minus(in Symmetric3 other) =>
        new(XX - other.XX, XY - other.XY, XZ - other.XZ, YY - other.YY, YZ - other.YZ, ZZ - other.ZZ);

    /// <summary>
    /// The step h that minimises h'M h + 2 slope.h with h.Z &gt;= least; not finite unless M is positive definite.
    /// </summary>
    public readonly Vector3D Minimise(Vector3D slope, double least)
    {
        double yx = XY / XX, zx = XZ / XX, second = YY - yx * XY, zy = (YZ - zx * XY) / second;
        double third = ZZ - zx * XZ - zy * zy * second, slopeY = slope.Y - yx * slope.X;
        if (!(XX > 0 && second > 0 && third > 0))
            return new(double.NaN, double.NaN, double.NaN);
        double z = Math.Max(least, -(slope.Z - zx * slope.X - zy * slopeY) / third), y = -slopeY / second - zy * z;
        return new(-slope.X / XX - yx * y - zx * z, y, z);
    }

    /// <summary>The inverse of the Cholesky factor; not finite unless the matrix is positive definite.</summary>
    public readonly Whitening Whiten()
    {
        double x = 1 / Math.Sqrt(XX), yx = XY * x, zx = XZ * x;
        double y = 1 / Math.Sqrt(YY - yx * yx), zy = (YZ - zx * yx) * y, z = 1 / Math.Sqrt(ZZ - zx * zx - zy * zy);
        Vector3D first = new(x, 0, 0), second = new(-yx * x * y, y, 0);
        return new(first, second, z * (new Vector3D(0, 0, 1) - zx * first - zy * second));
    }
}

/// <summary>The rows of a matrix W with W M W' = I.</summary>
internal readonly record struct Whitening(Vector3D First, Vector3D Second, Vector3D Third)
{
    /// <summary>The Frobenius norm.</summary>
    public double Norm => Math.Sqrt(First.Dot(First) + Second.Dot(Second) + Third.Dot(Third));

    /// <summary>W times a form's slopes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3D Apply(Vector3D slopes) =>
        new(First.X * slopes.X, Second.X * slopes.X + Second.Y * slopes.Y, Third.Dot(slopes));

    /// <summary>W' times a step in whitened coordinates.</summary>
    public Vector3D Step(Vector3D whitened) => whitened.X * First + whitened.Y * Second + whitened.Z * Third;
}

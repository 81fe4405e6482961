using System.Runtime.CompilerServices;

namespace FracKernel.Applications;

/// <summary>An affine function of a <see cref="LocalFit"/>'s unknowns.</summary>
internal readonly record struct Form(Vector3D Slopes, double Constant)
{
    public double Size => Slopes.SumOfMagnitudes + Math.Abs(Constant);

    public double At(Vector3D unknowns) => Slopes.Dot(unknowns) + Constant;
}

/// <summary>A <see cref="Sight"/> in those unknowns.</summary>
internal readonly record struct View(Form Across, Form Down, Form Depth)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Residual At(Vector3D unknowns)
    {
        double inverse = 1 / Depth.At(unknowns), across = Across.At(unknowns) * inverse, down = Down.At(unknowns) * inverse;
        Vector3D depthSlopes = inverse * Depth.Slopes;
        return new Residual(
            across,
            down,
            inverse * Across.Slopes - across * depthSlopes,
            inverse * Down.Slopes - down * depthSlopes,
            depthSlopes,
            inverse);
    }
}

/// <summary>A view's residuals r at a place. A step h changes each by exactly its slopes . h / (1 + DepthSlopes . h).</summary>
internal readonly record struct Residual(
    double Across, double Down, Vector3D AcrossSlopes, Vector3D DownSlopes, Vector3D DepthSlopes, double InverseDepth)
{
    public double Square => Across * Across + Down * Down;
}

namespace FracKernel.Applications;

/// <summary>
/// Maps a direction (x, y, 1) of the camera to a pixel, by OpenCV's model. With s = x² + y², the radial factor is
/// (1 + K1 s + K2 s² + K3 s³) / (1 + K4 s + K5 s² + K6 s³). Coefficients left at 0 give the radial and the pinhole models.
/// </summary>
/// <param name="FocalX">The focal length in pixels across; 0 marks a camera that has not been placed.</param>
/// <param name="FocalY">The focal length in pixels down.</param>
/// <param name="CenterX">The principal point's x.</param>
/// <param name="CenterY">The principal point's y.</param>
public sealed record Lens(double FocalX, double FocalY, double CenterX = 0, double CenterY = 0)
{
    private const int MostSteps = 60;

    // Newton's method squares its error, so after a step this small none is left.
    private const double LastStep = 1e-9;

    /// <summary>The first radial coefficient.</summary>
    public double K1 { get; init; }

    /// <summary>The second radial coefficient.</summary>
    public double K2 { get; init; }

    /// <summary>The third radial coefficient.</summary>
    public double K3 { get; init; }

    /// <summary>The first coefficient of the radial factor's denominator.</summary>
    public double K4 { get; init; }

    /// <summary>The second coefficient of that denominator.</summary>
    public double K5 { get; init; }

    /// <summary>The third coefficient of that denominator.</summary>
    public double K6 { get; init; }

    /// <summary>The first tangential coefficient.</summary>
    public double P1 { get; init; }

    /// <summary>The second tangential coefficient.</summary>
    public double P2 { get; init; }

    /// <summary>The pixel at which the direction (x, y, 1) is seen.</summary>
    public (double X, double Y) ToPixel(double x, double y)
    {
        (x, y) = Distort(x, y, Radial(x * x + y * y).Factor);
        return (FocalX * x + CenterX, FocalY * y + CenterY);
    }

    /// <summary>The direction (x, y, 1) seen at a pixel; null if the distortion folds back before it gets that far.</summary>
    public (double X, double Y)? ToDirection(double pixelX, double pixelY)
    {
        (double targetX, double targetY) = ((pixelX - CenterX) / FocalX, (pixelY - CenterY) / FocalY);
        (double x, double y, double stepX, double stepY) = (targetX, targetY, targetX, targetY);
        for (int step = 0; step < MostSteps; step++)
        {
            (double factor, double slope) = Radial(x * x + y * y);
            double xx = factor + 2 * (slope * x * x + P1 * y + 3 * P2 * x);
            double yy = factor + 2 * (slope * y * y + 3 * P1 * y + P2 * x);
            double xy = 2 * (slope * x * y + P1 * x + P2 * y), determinant = xx * yy - xy * xy;
            if (!(factor > 0 && determinant > 0))
            {
                // Past the fold: take back half of the last step.
                (stepX, stepY) = (stepX / 2, stepY / 2);
                (x, y) = (x - stepX, y - stepY);
                continue;
            }

            (double seenX, double seenY) = Distort(x, y, factor);
            (double missX, double missY) = (targetX - seenX, targetY - seenY);
            (stepX, stepY) = ((yy * missX - xy * missY) / determinant, (xx * missY - xy * missX) / determinant);
            (x, y) = (x + stepX, y + stepY);
            if (Math.Abs(stepX) + Math.Abs(stepY) <= LastStep * (Math.Abs(x) + Math.Abs(y)))
                return (x, y);
        }

        return null;
    }

    /// <summary>The radial factor, and its derivative by s.</summary>
    private (double Factor, double Slope) Radial(double s)
    {
        double inverse = 1 / (1 + s * (K4 + s * (K5 + s * K6))), factor = (1 + s * (K1 + s * (K2 + s * K3))) * inverse;
        return (factor, (K1 + s * (2 * K2 + 3 * s * K3) - factor * (K4 + s * (2 * K5 + 3 * s * K6))) * inverse);
    }

    private (double X, double Y) Distort(double x, double y, double factor) =>
        (x * factor + 2 * P1 * x * y + P2 * (3 * x * x + y * y), y * factor + 2 * P2 * x * y + P1 * (x * x + 3 * y * y));
}

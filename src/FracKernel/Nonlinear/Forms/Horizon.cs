using FracKernel.Parametric;
using FracKernel.Simd;

namespace FracKernel.Nonlinear;

/// <summary>Tells a finite optimum from one that is only approached, by looking along straight rays from the best point.</summary>
internal static class Horizon
{
    // A point this many scales from the centre may be where the value has stopped falling only for want of digits.
    private const double Remote = 1e4, Smooth = 1e-10;
    private const int MostAxes = 16;

    public static void Look(BestPoint best, double[] centre)
    {
        Polyhedron region = best.Region;
        if (region.IsBounded || best.Ray is not null || !double.IsFinite(best.Value))
            return;
        foreach (double[] direction in Directions(best, centre))
        {
            if (best.Ray is not null || best.IsFinal || region.Budget.IsSpent() || region.RayNear(direction) is not { } ray)
                continue;
            double[] from = [.. best.Point];
            double distance = Compensated.Dot(ray, [.. from.Zip(centre, (end, start) => end - start)]) / Compensated.Dot(ray, ray);
            double stride = Math.Max(distance, 1 / region.InScales(ray));
            double[] At(double factor) => [.. from.Zip(ray, (start, step) => start + (factor - 1) * stride * step)];
            best.Follow(At);
            if (best.Ray is null && distance * region.InScales(ray) > Remote && LevelsOff(best, At))
                best.Ray = ray;
        }
    }

    private static IEnumerable<double[]> Directions(BestPoint best, double[] centre)
    {
        Interval[] box = best.Region.Box;
        yield return [.. best.Point.Select((end, j) => double.IsFinite(box[j].Width) ? 0 : end - centre[j])];
        foreach (int j in Enumerable.Range(0, box.Length).Where(j => double.IsInfinity(box[j].Width)).Take(MostAxes))
        {
            foreach (double end in new[] { box[j].Lower, box[j].Upper }.Where(double.IsInfinity))
                yield return [.. box.Select((_, k) => k == j ? Math.Sign(end) : 0.0)];
        }
    }

    /// <summary>Whether the value is flat further out, and rises out of the rounding gently on the way back, unlike at a kink.</summary>
    private static bool LevelsOff(BestPoint best, Func<double, double[]> path)
    {
        if (!(Math.Abs(best.ValueNear(path(1024)) - best.Value) <= 4 * best.Noise))
            return false;
        for (double factor = 0.5; factor > Numbers.Epsilon; factor /= 2)
        {
            if (best.ValueNear(path(factor)) - best.Value is var rise && !(rise <= 16 * best.Noise))
                return rise <= Smooth * best.Tolerance.ScaleAt(best.Value);
        }

        return false;
    }
}

namespace FracKernel.Nonlinear;

/// <summary>Turns the low point of a sector's box, which may be at infinity, into finite points that lead there.</summary>
internal static class Escape
{
    public static double[] Start(FarChart chart, Interval[] sides, double[] low) => Along(chart.Sector, sides, low, [], 1);

    /// <summary>Tries the ways out through each face at infinity that the box touches, and through all of them at once.</summary>
    public static void Follow(FarChart chart, Interval[] sides, double[] low, BestPoint best)
    {
        int[] faces = [.. chart.Sector.Chain.Where(j => sides[j].Lower == 0)];
        foreach (int[] way in faces.Length > 1 ? faces.Select(face => new[] { face }).Prepend(faces) : [faces])
        {
            if (best.Ray is null)
                best.Follow(factor => Along(chart.Sector, sides, low, way, factor));
        }
    }

    private static double[] Along(Sector sector, Interval[] sides, double[] low, int[] faces, double factor)
    {
        double[] coordinates = [.. low];
        foreach (int j in sector.Chain)
            coordinates[j] = Math.Max(low[j], sides[j].Upper / 4) / (faces.Contains(j) ? factor : 1);
        return sector.ToPoint(coordinates);
    }
}

namespace FracKernel.Applications.Polygons;

/// <summary>The outermost edges of a polygon, seen from a centre or from above, in plain floating point.</summary>
internal static class Envelope
{
    /// <summary>The boundary of the union of the segments from a centre to the polygon, counter-clockwise.</summary>
    public static List<PlanePoint> Around(Polygon polygon, PlanePoint centre)
    {
        PlanePoint[] spokes = [.. polygon.Vertices.Append(polygon.Vertices[0]).Select(vertex => vertex - centre)];
        double Share(int edge, PlanePoint ray) => ray.Cross(spokes[edge]) / ray.Cross(spokes[edge] - spokes[edge + 1]);
        PlanePoint Hit(int edge, double angle) =>
            Along(spokes[edge], spokes[edge + 1], Share(edge, new(Math.Cos(angle), Math.Sin(angle))));

        double[] angles = Array.ConvertAll(spokes, spoke => Math.Atan2(spoke.Y + 0.0, spoke.X));
        bool Faces(int edge) => spokes[edge].Cross(spokes[edge + 1]) > 0
            && (angles[edge] <= angles[edge + 1] || angles[edge] - angles[edge + 1] > Math.PI / 2);
        var runs = Runs(angles, Faces, (edge, angle) => Hit(edge, angle).Length, period: Math.Tau);
        return Join(runs.SelectMany(run => run.Edge < 0
            ? [centre]
            : new[] { run.From, run.To }.Select(angle =>
                angle == angles[run.Edge] ? polygon.Vertices[run.Edge]
                : angle == angles[run.Edge + 1] ? polygon.Vertices[(run.Edge + 1) % polygon.Vertices.Length]
                : centre + Hit(run.Edge, angle))));
    }

    /// <summary>The boundary of all that is above the platform and below some point of the polygon, counter-clockwise.</summary>
    public static List<PlanePoint> Under(Polygon polygon, PlanePoint up)
    {
        PlanePoint origin = polygon.Vertices[0], left = up.Normal;
        PlanePoint[] points = [.. polygon.Vertices.Append(origin).Select(vertex => vertex - origin)];
        double[] across = Array.ConvertAll(points, left.Dot);
        PlanePoint Hit(int edge, double place) =>
            Along(points[edge], points[edge + 1], (place - across[edge]) / (across[edge + 1] - across[edge]));

        var runs = Runs(across, edge => across[edge] < across[edge + 1], (edge, place) => up.Dot(Hit(edge, place)), period: null);
        PlanePoint platform = origin + points.Min(up.Dot) * up;
        return Join(runs.SelectMany(run => new[] { origin + Hit(run.Edge, run.From), origin + Hit(run.Edge, run.To) })
            .Concat([platform + across.Max() * left, platform + across.Min() * left]));
    }

    private static PlanePoint Along(PlanePoint from, PlanePoint to, double share) =>
        share >= 1 ? to : share > 0 ? from.Toward(to, share) : from;

    private static List<PlanePoint> Join(IEnumerable<PlanePoint> points) =>
        points.ToArray() is var all ? [.. all.Where((point, k) => point != all[k > 0 ? k - 1 : ^1])] : [];

    /// <summary>Cuts the keys' range at every vertex and keeps each slab's highest edge, or -1 if it has none.</summary>
    private static List<(int Edge, double From, double To)> Runs(
        double[] keys, Func<int, bool> rises, Func<int, double, double> height, double? period)
    {
        double[] cuts = [.. keys.Distinct().Order()];
        var slabs = new (int Edge, double Height)[period is null ? cuts.Length - 1 : cuts.Length];
        Array.Fill(slabs, (-1, double.NegativeInfinity));
        foreach (int edge in Enumerable.Range(0, keys.Length - 1).Where(rises))
        {
            for (int k = Array.BinarySearch(cuts, keys[edge]); cuts[k] != keys[edge + 1]; k = (k + 1) % cuts.Length)
            {
                double here = height(edge, (cuts[k] + (k + 1 < cuts.Length ? cuts[k + 1] : cuts[0] + (period ?? 0))) / 2);
                slabs[k] = here > slabs[k].Height ? (edge, here) : slabs[k];
            }
        }

        List<(int Edge, double From, double To)> runs = [];
        for (int k = 0; k < slabs.Length; k++)
        {
            if (k == 0 || slabs[k].Edge != slabs[k - 1].Edge)
                runs.Add((slabs[k].Edge, cuts[k], 0));
            runs[^1] = runs[^1] with { To = cuts[(k + 1) % cuts.Length] };
        }

        return runs;
    }
}

namespace FracKernel.Applications.Polygons;

/// <summary>The convex hull of a polygon.</summary>
internal sealed class Hull
{
    public Hull(Polygon polygon)
    {
        (Lattice lattice, var points) = (polygon.Lattice, polygon.Vertices);
        int[] byX = [.. Enumerable.Range(0, points.Length).OrderBy(k => (points[k].X, points[k].Y))];
        Corners = [.. Chain(lattice, byX).Union(Chain(lattice, Enumerable.Reverse(byX))).Order(), points.Length];
        Area = lattice.Area(Corners);
        foreach ((int from, int to) in Corners.Zip(Corners.Skip(1)))
        {
            int[] touching = [.. Enumerable.Range(from, to - from + 1).Where(k => lattice.Turn(from, to, k) == 0)];
            Lids.AddRange(touching.Zip(touching.Skip(1), (first, last) => new Chord(first, last)));
        }
    }

    /// <summary>The vertices at which it turns, rising from 0 to the vertex count, which is vertex 0 again.</summary>
    public int[] Corners { get; }

    /// <summary>Its boundary, cut at every vertex on it. Each piece is an edge of the polygon or closes a pocket.</summary>
    public List<Chord> Lids { get; } = [];

    /// <summary>In the lattice's units.</summary>
    public double Area { get; }

    // One half of Andrew's monotone chain.
    private static List<int> Chain(Lattice lattice, IEnumerable<int> sorted)
    {
        List<int> chain = [];
        foreach (int vertex in sorted)
        {
            while (chain.Count > 1 && lattice.Turn(chain[^2], chain[^1], vertex) <= 0)
                chain.RemoveAt(chain.Count - 1);
            chain.Add(vertex);
        }

        return chain;
    }
}

using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using FracKernel.Applications.Polygons;

namespace FracKernel.Applications;

/// <summary>
/// A simple polygon. Its coordinates count as the shortest decimals that print them, so (0.1, 0.2), (0.2, 0.3) and (0.3, 0.4)
/// are in line.
/// </summary>
public sealed class Polygon
{
    private Polygon(PlanePoint[] ring, string? name)
    {
        (Name, Vertices, Lattice) = (name, [.. ring], new Lattice([.. ring, ring[0]]));
        Area = Lattice.Area([.. Enumerable.Range(0, ring.Length)]) * Lattice.Unit * Lattice.Unit;
        Perimeter = Enumerable.Range(0, ring.Length).Sum(edge => Lattice.Vector(new(edge, edge + 1)).Length) * Lattice.Unit;
    }

    /// <summary>A name, which results repeat.</summary>
    public string? Name { get; }

    /// <summary>The corners, counter-clockwise from the lowest of the leftmost, without repeated or collinear ones.</summary>
    public ImmutableArray<PlanePoint> Vertices { get; }

    /// <summary>The area.</summary>
    public double Area { get; }

    /// <summary>The length of the boundary.</summary>
    public double Perimeter { get; }

    /// <summary>The vertices, with the first again at the end, so that edge k runs from vertex k to vertex k + 1.</summary>
    internal Lattice Lattice { get; }

    /// <summary>A polygon from its vertices in either orientation. They may be repeated or collinear.</summary>
    /// <exception cref="ArgumentException">They do not make a simple polygon. The message says where.</exception>
    public static Polygon Create(IEnumerable<PlanePoint> vertices, string? name = null) =>
        TryCreate(vertices, name, out Polygon? polygon, out string? fault) ? polygon : throw new ArgumentException(fault);

    /// <summary>As <see cref="Create"/>, but gives the fault in words and throws nothing.</summary>
    public static bool TryCreate(
        IEnumerable<PlanePoint> vertices,
        string? name,
        [NotNullWhen(true)] out Polygon? polygon,
        [NotNullWhen(false)] out string? fault)
    {
        ArgumentNullException.ThrowIfNull(vertices);
        fault = Ring.Clean([.. vertices], out PlanePoint[] ring);
        polygon = fault is null ? new Polygon(ring, name) : null;
        return fault is null;
    }
}

using System.Collections.Immutable;

namespace FracKernel.Applications;

/// <summary>How the residuals combine. Each observation has two, across and down, in undistorted pixels.</summary>
public enum ReprojectionCost
{
    /// <summary>The sum of their squares.</summary>
    L2,

    /// <summary>The sum of their absolute values.</summary>
    L1,

    /// <summary>The largest absolute value.</summary>
    LInfinity,
}

/// <summary>
/// The best place for a point or a camera, with every depth positive. The least cost lies between <see cref="Bound"/> and
/// <see cref="Objective"/>. If it is <see cref="Status.Unattained"/>, it is approached either at infinity along
/// <see cref="Ray"/>, or at <see cref="Point"/>, where a depth is zero.
/// </summary>
/// <param name="Status">How the solve ended.</param>
public readonly record struct Location(Status Status)
{
    /// <summary>The best place, or the limit point; null if there is none.</summary>
    public Vector3D? Point { get; init; }

    /// <summary>The direction of a place at infinity, of length 1; otherwise null.</summary>
    public Vector3D? Ray { get; init; }

    /// <summary>The cost at the point, or its limit there or along the ray.</summary>
    public double Objective { get; init; } = double.NaN;

    /// <inheritdoc cref="Result.Bound"/>
    public double Bound { get; init; } = double.NaN;

    /// <summary>(objective - bound) / max(1, objective).</summary>
    public double Gap => (Objective - Bound) / Math.Max(1, Objective);

    /// <summary>The observations that count: all but those of unplaced cameras.</summary>
    public int Views { get; init; }

    /// <summary>Whether all views share one centre, so that every depth is as good as that of <see cref="Point"/>.</summary>
    public bool IsDepthFree { get; init; }

    /// <summary>Why the solve ended, or what to know about an optimal place; otherwise null.</summary>
    public string? Message { get; init; }

    /// <summary>The nodes that were bounded: 0 if the local optimum was proved global without a search.</summary>
    public long Nodes { get; init; }

    /// <inheritdoc cref="Result.Seconds"/>
    public double Seconds { get; init; }

    /// <summary>The same answer as the solver gives its own.</summary>
    public Result ToResult(string? name = null) => new()
    {
        Name = name,
        Status = Status,
        Objective = Objective,
        Bound = Bound,
        Gap = Gap,
        X = ToArray(Point),
        Ray = ToArray(Ray),
        Message = Message,
        Nodes = Nodes,
        Seconds = Seconds,
    };

    private static ImmutableArray<double> ToArray(Vector3D? vector) => vector is var (x, y, z) ? [x + 0.0, y + 0.0, z + 0.0] : [];
}

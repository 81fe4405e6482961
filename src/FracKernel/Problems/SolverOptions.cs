namespace FracKernel;

/// <summary>When a solve may stop, and how it goes about it.</summary>
public sealed record SolverOptions
{
    /// <summary>The options that are used where none are given.</summary>
    public static SolverOptions Default { get; } = new();

    /// <summary>
    /// The solve ends once |objective - bound| &lt;= Gap * max(floor, |objective|). The floor is 1, or the sum of the terms'
    /// absolute values at a central point of the region if that is less.
    /// </summary>
    public double Gap { get; init; } = 1e-6;

    /// <summary>The most time that a solve may take; null for no limit.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The most nodes that a search may bound.</summary>
    public long NodeLimit { get; init; } = long.MaxValue;

    /// <summary>The most bytes that a search may hold in vertices and open nodes: 1 GiB unless set.</summary>
    public long MemoryLimit { get; init; } = 1L << 30;

    /// <summary>The most threads that one solve may use. With 1, the default, a solve repeats bit for bit.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>
    /// Whether to keep to the open part of the region where every denominator is positive, instead of reporting one that
    /// vanishes. A best value that is only approached at that part's edge is <see cref="Status.Unattained"/>, with the limit
    /// point in <see cref="Result.X"/>, the limit as the objective, and no ray.
    /// </summary>
    public bool PositiveDenominators { get; init; }

    /// <summary>The algorithm.</summary>
    public Method Method { get; init; }

    /// <summary>Whether a parametric method records its iterations in <see cref="Result.Trace"/>.</summary>
    public bool Trace { get; init; }

    /// <summary>Told of the bounds about ten times a second, and once at the end, on the solving thread.</summary>
    public IProgress<SolveProgress>? Progress { get; init; }
}

using FracKernel.Parametric;

namespace FracKernel.Nonlinear;

/// <summary>The parametric subproblem on a continuous region. Each solve starts from the last one's point.</summary>
internal sealed class ConvexLevel(Levels levels, Polyhedron region, double[] start, QuadraticProgram program)
    : IParametricProblem<double[]>
{
    private readonly Minimax minimax = new(region, program);
    private readonly double[] origin = [.. start];
    private bool hasLeftStart;

    public double[] Point { get; private set; } = [.. start];

    /// <summary>How far from the start a solve may go, in scales, where the region itself sets no bound.</summary>
    public double Reach { get; set; } = 16;

    /// <summary>Whether a level was met at which a piece is not convex.</summary>
    public bool MetConcavity { get; private set; }

    /// <summary>Is offered each point that is found.</summary>
    public BestPoint? Best { get; set; }

    /// <summary>Whether the point has gone about as far as it may.</summary>
    public bool IsAtReach => Point.Index().Any(entry =>
        double.IsInfinity(region.Box[entry.Index].Width)
            && Math.Abs(entry.Item - origin[entry.Index]) >= Reach / 2 * region.Scale[entry.Index]);

    /// <summary>
    /// Whether a level is of a kind that can be proved: with convex pieces, or with one concave piece in a simplex.
    /// </summary>
    public bool CanProve(double level) => PiecesAt(level) is var pieces
        && (Array.TrueForAll(pieces, piece => piece.IsConvex(1, region.Budget))
            || (pieces is [var only] && region.Rows.Length > 0 && only.IsConvex(-1, region.Budget)));

    public void Restart() => Point = [.. origin];

    public ParametricStep<double[]> Solve(double level)
    {
        Excess[] pieces = PiecesAt(level);
        bool isConvex = Array.TrueForAll(pieces, piece => piece.IsConvex(1, region.Budget));

        // Return over risk is convex only at a positive return, so that is sought first.
        if (!isConvex && level > 0 && !hasLeftStart)
            minimax.Run(PiecesAt(0), Trust(), Point);
        (hasLeftStart, MetConcavity) = (true, MetConcavity || !isConvex);
        (double value, double bound) = minimax.Run(pieces, Trust(), Point);
        if (!isConvex && pieces is [var only] && ConvexMinimum.OfConcave(only, region) is (var least, { } vertex))
        {
            bound = least;
            if (region.Admit(vertex) && only.At(vertex) < value)
                (Point, value) = (vertex, only.At(vertex));
        }

        Best?.Offer(Point);
        return new ParametricStep<double[]>(Point, levels.Goal.At(Point).Value, value)
        {
            // A threshold is the level's quotient by a weight, or the root of that.
            Bound = bound >= 0 ? level - 4 * Numbers.Epsilon * Math.Abs(level) : double.NaN,
        };
    }

    private Excess[] PiecesAt(double level) =>
        levels.At(level, region.Budget.Options.Method is Method.Dinkelbach or Method.Bisection ? null : Point);

    private Interval[] Trust() => [.. region.Box.Select((side, j) => double.IsFinite(side.Width)
        ? side
        : Interval.About(origin[j], Math.Max(Reach * region.Scale[j], Math.Abs(Point[j] - origin[j]))).Within(side))];
}

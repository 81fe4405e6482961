using System.Numerics.Tensors;
using FracKernel.Highs;

namespace FracKernel.Parametric;

/// <summary>
/// One step of each linear method for min_u max_i f_i / g_i, as <see cref="LevelSearch"/> calls for it. A solver's point counts
/// only once it is checked and evaluated, and its multipliers only through a <see cref="Certificate"/>.
/// </summary>
internal sealed class MinMaxSubproblem : IParametricProblem<double[]>
{
    private const double Hidden = 1e-8;
    private readonly Cell cell;
    private readonly Region region;
    private readonly Ratios ratios;
    private readonly Method method;
    private readonly Workspace workspace;
    private readonly Evaluation evaluation;
    private readonly LevelProgram program;
    private readonly IntegerSearch? integers;
    private readonly double[] divisors;
    private Recession? recession;
    private CharnesCooperProgram? homogeneous;
    private bool mayBeEndless = true;

    public MinMaxSubproblem(Cell cell, Ratios ratios, Method method, Workspace workspace)
    {
        (this.cell, region, this.ratios, this.method, this.workspace) = (cell, cell.Explorer.Region, ratios, method, workspace);
        (evaluation, divisors, Point) = (new Evaluation(ratios), new double[ratios.Count], cell.Start);
        program = ratios.IsSingle && region.Integer is null && method != Method.Bisection
            ? cell.Explorer.ProgramFor(ratios)
            : LevelProgram.Create(region, ratios, workspace, allRows: method == Method.Bisection);
        integers = region.Integer is null ? null : new IntegerSearch(program, workspace);
        Array.Fill(divisors, 1);
        Offer(cell.Start);

        // The two pieces of an absolute value add up to zero, which is a bound that owes nothing to rounding.
        if (ratios.Shapes.IndexOf(Shape.Convex) is >= 0 and var term)
            (Lower, Proof) = (0, integers is null ? ([(new Piece(term, 1), 1), (new Piece(term, -1), 1)], []) : null);
    }

    /// <summary>The best point.</summary>
    public double[] Point { get; private set; }

    public double Value { get; private set; } = double.PositiveInfinity;

    /// <summary>The best direction to infinity, if any was met.</summary>
    public double[]? Ray { get; private set; }

    /// <summary>The value that the objective tends to along it.</summary>
    public double Limit { get; private set; } = double.PositiveInfinity;

    public double Lower { get; private set; } = double.NegativeInfinity;

    public double Upper => Math.Min(Value, Limit);

    /// <summary>The weights and multipliers that prove <see cref="Lower"/>; null over the integers.</summary>
    public ((Piece Piece, double Weight)[] Weights, (int Row, double Multiplier)[] Multipliers)? Proof { get; private set; }

    public Recession Recession => recession ??= new Recession(region, ratios, workspace);

    /// <summary>The terms that had weight in the last linear program.</summary>
    public IEnumerable<int> BindingTerms => program.Certificate.Weights.Select(entry => entry.Piece.Term);

    private bool IsNormalized => method is Method.Normalized or Method.PrimalDual;

    /// <summary>The same problem with nothing solved yet.</summary>
    public MinMaxSubproblem Afresh(Workspace other) => new(cell, ratios, Method.Normalized, other);

    /// <summary>Gives the dual method its first level, from equal weights.</summary>
    public void StartFromBelow() =>
        MinimizeCombination(Enumerable.Range(0, ratios.Count).Select(term => (ratios.LargerPiece(term, Point), 1.0)));

    /// <summary>From now on, a search over the integers gives up after so many of HiGHS's nodes.</summary>
    public void LimitEffort(int nodes) => integers?.MostHighsNodes = nodes;

    /// <summary>
    /// Beside a pole the level can be so low that f is lost in the rounding of f - level g, and with it a ray along which f falls
    /// while g stays. That ray is then looked for without a level.
    /// </summary>
    public void LookForHiddenDescent()
    {
        bool IsHidden(int term) => Numbers.Largest(ratios.Numerator(term)[..^1]) is > 0 and var slope
            && slope < Hidden * -Upper * Numbers.Largest(ratios.Denominator(term)[..^1]);
        if (Upper < 0 && !region.IsKnownBounded && Enumerable.Range(0, ratios.Count).Any(IsHidden))
            FindEndlessDescent();
    }

    public ParametricStep<double[]> Solve(double level)
    {
        (double[]? found, double value, double subgradient) =
            integers is not null ? SolveOverIntegers(level, integers)
            : method == Method.CharnesCooper && homogeneous is null ? SolveAtOnce(level)
            : Conclude(method == Method.Martos ? FollowEdge(level) : program.Solve(level, divisors), level);
        return method == Method.Dual
            ? new(found ?? Point, Lower, value, subgradient) { Bound = Upper }
            : new(found ?? Point, Upper, value, subgradient) { Bound = Lower };
    }

    /// <summary>
    /// Solves at a level just below the optimum, dividing by the denominators at <paramref name="reference"/> so that going far
    /// earns nothing. Gives the point, its objective, and a proved bound on the parametric value. Over the integers, only
    /// values below <paramref name="cutoff"/> are searched for.
    /// </summary>
    public (double[]? Point, double Value, double Shortfall) Nearest(double level, double[] reference, double cutoff)
    {
        double[] fixedDivisors = [.. evaluation.At(reference).Denominators];
        (double[]? point, double shortfall) = (null, double.NaN);
        if (integers is null && program.Solve(level, fixedDivisors) == Outcome.Optimal)
            (point, shortfall) = (region.Admit(program.Point), program.SafeBound(Outcome.Optimal, level));
        else if (integers?.Solve(level, fixedDivisors, cutoff) == true)
            (point, shortfall) = (integers.Point ?? reference, integers.Bound);
        return (point, point is null ? double.NaN : evaluation.At(point).Largest(), shortfall);
    }

    private (double[]?, double, double) Conclude(Outcome outcome, double level)
    {
        if (outcome == Outcome.Unbounded)
            return FollowRay(level);
        if (outcome is not (Outcome.Optimal or Outcome.Paused))
            return (null, double.NaN, double.NaN);

        double[]? point = Offer(program.Point);
        double subgradient = 0;
        foreach ((Piece piece, double weight) in program.Certificate.Weights)
            subgradient -= weight * ratios.At(ratios.Denominator(piece.Term), piece.Term, program.Point);
        if (outcome == Outcome.Optimal)
            Prove(program.Certificate, level, program.Point);
        if (method == Method.Dual && program.Certificate.Weights.Count > 0)
            MinimizeCombination(program.Certificate.Weights);
        return (point, program.Value, subgradient);
    }

    // At a vertex whose ratio is the level, the reduced costs of f - level g are Martos's.
    // A degenerate vertex takes several pivots.
    private Outcome FollowEdge(double level)
    {
        Outcome outcome = Outcome.Paused;
        for (int pivots = 1; outcome == Outcome.Paused; pivots = pivots < int.MaxValue / 2 ? 2 * pivots : int.MaxValue)
        {
            outcome = ((CostProgram)program).Descend(level, 1, pivots);
            if (outcome == Outcome.Paused && region.Admit(program.Point) is { } u && evaluation.At(u).Largest() < level)
                break;
        }

        return outcome;
    }

    private (double[]?, double, double) SolveAtOnce(double level)
    {
        if (!MinimizeCombination([(new Piece(0, 1), 1)]))
            return Conclude(program.Solve(level, divisors), level);
        if (!homogeneous!.IsRay)
            return (Offer(homogeneous.Solution), evaluation.Excesses(level, divisors)[0], -evaluation.Denominators[0]);
        OfferRay(region.Cone().AdmitRay(homogeneous.Solution));
        return (null, double.NegativeInfinity, double.NaN);
    }

    private (double[]?, double, double) SolveOverIntegers(double level, IntegerSearch search)
    {
        if (!search.Solve(level, divisors, cutoff: 0))
            return FollowRay(level);

        // The region has a point, so a claim that it has none is no proof of anything.
        if (search.Point is null)
        {
            Lower = search.Bound is >= 0 and < double.PositiveInfinity ? Math.Max(Lower, level) : Lower;
            return (null, search.Bound, double.NaN);
        }

        ReadOnlySpan<double> excesses = evaluation.At(search.Point).Excesses(level, divisors);
        int worst = TensorPrimitives.IndexOfMax(excesses);
        double subgradient = -evaluation.Denominators[worst] / divisors[worst];
        return (Offer(search.Point), search.Value, subgradient);
    }

    private (double[]?, double, double) FollowRay(double level)
    {
        if (!FindEndlessDescent())
            OfferRay(Recession.Descent(level));
        return (null, double.NegativeInfinity, double.NaN);
    }

    private bool FindEndlessDescent()
    {
        if (mayBeEndless && Recession.EndlessDescent() is { } endless)
            (Ray, Limit) = (endless, double.NegativeInfinity);
        mayBeEndless = false;
        return double.IsNegativeInfinity(Limit);
    }

    /// <summary>The dual method's inner problem: the least y . f / y . g on the region is a bound.</summary>
    private bool MinimizeCombination(IEnumerable<(Piece, double)> weights)
    {
        homogeneous ??= new CharnesCooperProgram(region, workspace);
        if (!homogeneous.Minimize(ratios, workspace.Budget.Watch(weights, ratios.WorkOfTerm), Point))
            return false;
        Prove(homogeneous.Certificate, homogeneous.Value, homogeneous.IsRay ? Point : homogeneous.Solution);
        return true;
    }

    /// <summary>Raises the bound to what a certificate proves. Bisection, as other tools do it, only asks yes or no.</summary>
    private void Prove(Certificate certificate, double level, ReadOnlySpan<double> near)
    {
        double bound = method == Method.Bisection ? double.NegativeInfinity : certificate.HighestLevel(Upper, near);
        if (bound < level && certificate.Weights.Count > 0 && certificate.Least(level, near) >= 0)
            bound = level;
        if (bound > Lower)
            (Lower, Proof) = (bound, ([.. certificate.Weights], [.. certificate.Multipliers]));
    }

    private double[]? Offer(ReadOnlySpan<double> candidate)
    {
        if (region.Admit(candidate) is not { } u)
            return null;
        if (evaluation.At(u).Largest() is var value && value < Value && double.IsFinite(value))
        {
            (Point, Value) = (u, value);
            if (IsNormalized)
                evaluation.Denominators.CopyTo(divisors);
        }

        return u;
    }

    private void OfferRay(double[]? ray)
    {
        if (ray is not null && Recession.LimitAlong(ray) is var limit && limit < Limit)
            (Ray, Limit) = (ray, limit);
    }
}

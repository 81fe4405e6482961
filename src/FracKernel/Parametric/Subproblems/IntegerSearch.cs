using System.Numerics.Tensors;
using FracKernel.Highs;

namespace FracKernel.Parametric;

/// <summary>
/// The parametric subproblem over the integers. A small problem is searched here, depth first, with every leaf proved by a
/// <see cref="Certificate"/>. A larger one, or one that takes too many nodes, goes to HiGHS, whose bound is then trusted. Its
/// point is not: where that is integer only within a tolerance, as beside a big M, the search branches and asks again.
/// </summary>
internal sealed class IntegerSearch(LevelProgram relaxation, Workspace workspace)
{
    private const int MostOwnNodes = 20_000, MostOwnVariables = 24;
    private const double Whole = 1e-12, NearlyWhole = 1e-5;

    // HiGHS does not tell apart values of the scaled objective that are nearer than this.
    private const double Resolution = 2e-11;

    private readonly Region region = relaxation.Region;
    private readonly Evaluation evaluation = new(relaxation.Ratios);
    private LevelProgram? highs;
    private Fence? fence;
    private double[] divisors = [];
    private double level;

    /// <summary>The best point below the cutoff, if there is one. It may be short of the optimum.</summary>
    public double[]? Point { get; private set; }

    /// <summary>The objective there, or else the cutoff.</summary>
    public double Value { get; private set; }

    /// <summary>A number that no integer point is below; infinite if there is no such point.</summary>
    public double Bound { get; private set; }

    public int MostHighsNodes { get; set; } = int.MaxValue;

    private HighsProgram Mixed => (HighsProgram)highs!.Program;

    /// <summary>Looks for points below the cutoff, and tells whether the relaxation is bounded.</summary>
    public bool Solve(double level, double[] divisors, double cutoff)
    {
        (this.level, this.divisors, Point, Value) = (level, divisors, null, cutoff);
        var root = new IntegerNode(region.Lower, region.Upper, double.NegativeInfinity, double.NegativeInfinity);
        Outcome relaxed = SolveWithin(relaxation, root);
        Bound = relaxation.SafeBound(relaxed, level);
        fence = new Fence(region, relaxed == Outcome.Optimal ? relaxation.Point.ToArray() : new double[region.Variables]);
        if (relaxed == Outcome.Unbounded)
            return false;

        // Where not even the relaxation has a proof, a slope may be too small for HiGHS to see, and its bound counts for nothing.
        bool isTrusted = Bound > double.NegativeInfinity || relaxed == Outcome.Infeasible;
        bool isSmall = highs is null && relaxation.Program is DenseSimplex && region.Variables <= MostOwnVariables;
        if (Search(relaxation, root, isSmall ? MostOwnNodes : 1) && (relaxed != Outcome.Infeasible || Bound > 0))
            return true;
        highs ??= LevelProgram.Create(region, relaxation.Ratios, workspace, integer: region.Integer);
        Search(highs, root, MostHighsNodes);
        Bound = isTrusted ? Bound : double.NegativeInfinity;
        return true;
    }

    /// <summary>Gives false if the nodes allowed were not enough.</summary>
    private bool Search(LevelProgram program, IntegerNode root, int nodes)
    {
        var open = new Stack<IntegerNode>([root]);
        Bound = double.PositiveInfinity;
        while (open.TryPop(out IntegerNode node))
        {
            if (CanImprove(program, node) && !workspace.Budget.IsSpent())
            {
                if (nodes-- == 0)
                {
                    Bound = double.NegativeInfinity;
                    return false;
                }

                if (Expand(program, ref node, open))
                    continue;
            }

            Bound = Math.Min(Bound, node.Bound);
        }

        return true;
    }

    /// <summary>Bounds a node, and branches unless it is a leaf.</summary>
    private bool Expand(LevelProgram program, ref IntegerNode node, Stack<IntegerNode> open)
    {
        bool isCapped = program == highs && MostHighsNodes > Fence.MostNodes && fence!.IsNeeded(node);
        if (program == highs)
            Mixed.MostNodes = isCapped ? Fence.MostNodes : MostHighsNodes;
        Outcome outcome = SolveWithin(program, node);
        isCapped &= outcome == Outcome.Interrupted;
        workspace.Budget.Nodes++;
        double bound = program == highs ? ClaimedBound(outcome) : program.SafeBound(outcome, level);
        node = node with { Bound = Math.Max(node.Bound, bound), Estimate = program == highs ? bound : program.Value };
        if (outcome != Outcome.Optimal && !(program == highs && Mixed.HasPoint))
            return isCapped && fence!.Split(node, open);

        (int variable, double value) = MostFractional(program.Point, node);
        double fraction = Math.Abs(value - Math.Round(value));
        bool improved = fraction <= NearlyWhole && Offer(program == highs ? Polish(program.Point) : program.Point);
        bool isSettled = fraction == 0 || (improved && (program == highs || fraction <= Whole));
        if (outcome != Outcome.Optimal || isSettled || !CanImprove(program, node))
            return isCapped && fence!.Split(node, open);

        IntegerNode down = node with { Upper = [.. node.Upper] }, up = node with { Lower = [.. node.Lower] };
        (down.Upper[variable], up.Lower[variable]) = (Math.Floor(value), Math.Ceiling(value));
        bool downFirst = Math.Round(value) < value;
        open.Push(downFirst ? up : down);
        open.Push(downFirst ? down : up);
        return true;
    }

    // A gain that is mere rounding is not chased: on a flat, unbounded lattice that would never end.
    private bool CanImprove(LevelProgram program, IntegerNode node) => node.Estimate < Value - program.ValueOf(Whole);

    private Outcome SolveWithin(LevelProgram program, IntegerNode node)
    {
        node.Lower.CopyTo(program.Program.Lower);
        node.Upper.CopyTo(program.Program.Upper);
        return program.Solve(level, divisors);
    }

    private double ClaimedBound(Outcome outcome) => outcome switch
    {
        Outcome.Infeasible => double.PositiveInfinity,
        Outcome.Optimal or Outcome.Interrupted when double.IsFinite(Mixed.IntegerBound) =>
            highs!.ValueOf(Mixed.IntegerBound - Resolution),
        _ => double.NegativeInfinity,
    };

    private (int Variable, double Value) MostFractional(ReadOnlySpan<double> point, IntegerNode node)
    {
        (int variable, double chosen, double largest) = (-1, 0, 0);
        for (int j = 0; j < point.Length; j++)
        {
            double value = Math.Clamp(point[j], node.Lower[j], node.Upper[j]), fraction = Math.Abs(value - Math.Round(value));
            if (region.Integer![j] && fraction > largest)
                (variable, chosen, largest) = (j, value, fraction);
        }

        return (variable, chosen);
    }

    /// <summary>Rounds the integers, and finds the best continuous variables to go with them.</summary>
    private ReadOnlySpan<double> Polish(ReadOnlySpan<double> point)
    {
        var fixedAt = new IntegerNode([.. region.Lower], [.. region.Upper], 0, 0);
        for (int j = 0; j < point.Length; j++)
        {
            if (region.Integer![j])
                fixedAt.Lower[j] = fixedAt.Upper[j] = Math.Round(point[j]);
        }

        return region.Integer!.Contains(false) && SolveWithin(relaxation, fixedAt) == Outcome.Optimal ? relaxation.Point : point;
    }

    private bool Offer(ReadOnlySpan<double> candidate)
    {
        double[]? u = region.Admit(candidate);
        double value = u is null ? double.NaN : TensorPrimitives.Max<double>(evaluation.At(u).Excesses(level, divisors));
        if (!(value < Value))
            return false;
        (Point, Value) = (u, value);
        return true;
    }
}

using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel;

/// <summary>
/// The primal and dual Dinkelbach-type algorithms (Frenk and Schaible, 2004, sections 6.2 and 6.4) for any problem whose
/// parametric subproblem the caller can solve. The result is a proof as far as the subproblem's answers are.
/// </summary>
/// <remarks>Each subproblem counts as a node. The gap's floor is 1, or the size of the first ratio if that is less.</remarks>
public static class Dinkelbach
{
    /// <summary>Finds inf_x sup_y f / g through falling levels, from any feasible x and its ratio sup_y f / g.</summary>
    public static ParametricResult<TSolution> Primal<TSolution>(
        IParametricProblem<TSolution> problem,
        TSolution start,
        double startRatio,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Run(LevelRule.Primal, problem, start, startRatio, Begin(options, cancellationToken));

    /// <summary>Finds sup_y inf_x f / g through rising levels, from any feasible y and its ratio inf_x f / g.</summary>
    public static ParametricResult<TSolution> Dual<TSolution>(
        IParametricProblem<TSolution> problem,
        TSolution start,
        double startRatio,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Run(LevelRule.Dual, problem, start, startRatio, Begin(options, cancellationToken));

    internal static Budget Begin(SolverOptions? options, CancellationToken cancellationToken)
    {
        var budget = new Budget();
        budget.Start(options ?? SolverOptions.Default, cancellationToken);
        return budget;
    }

    internal static ParametricResult<TSolution> Run<TSolution>(
        LevelRule rule, IParametricProblem<TSolution> problem, TSolution start, double startRatio, Budget budget,
        double? floor = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        string? fault = double.IsFinite(startRatio) ? null : Validation.NotFinite(nameof(startRatio), startRatio);
        if ((fault ?? Validation.FaultIn(budget.Options)) is { } message)
            return new() { Status = Status.Invalid, Solution = start, Message = message };

        bool isDual = rule == LevelRule.Dual;
        var tolerance = new Tolerance(budget.Options.Gap, Tolerance.FloorFor(floor ?? Math.Abs(startRatio)));
        var journal = new Journal(budget, sign: 1) { LowerIsObjective = isDual };
        var search = new LevelSearch(rule, tolerance, budget)
        {
            Lower = isDual ? startRatio : double.NegativeInfinity,
            Upper = isDual ? double.PositiveInfinity : startRatio,
            Observer = journal.Record,
        };
        TSolution best = search.Run(problem, start);

        (double ratio, double bound) = isDual
            ? (search.Lower, Math.Max(search.Lower, search.Upper))
            : (search.Upper, Math.Min(search.Lower, search.Upper));
        Status status = double.IsInfinity(ratio) ? Status.Unbounded
            : Math.Abs(ratio - bound) <= tolerance.At(ratio) || tolerance.Closes(search.Lower, search.Upper) ? Status.Optimal
            : Status.Limit;
        budget.Report(ratio, bound);
        return new()
        {
            Status = status,
            Solution = best,
            Objective = Budget.Known(ratio),
            Bound = Budget.Known(bound),
            Message = status switch
            {
                Status.Unbounded => "the ratio improves without limit",
                Status.Limit => budget.Reason ?? Messages.OutOfPrecision,
                _ => null,
            },
            Trace = journal.Trace,
        };
    }
}

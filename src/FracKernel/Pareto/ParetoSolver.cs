using FracKernel.Pareto;

namespace FracKernel;

/// <summary>
/// Treats each ratio of a <see cref="Problem"/> as an objective of its own. They are linear ratios, and all have the problem's
/// sense: a negative weight turns one round. Bad input, a limit and a cancellation are statuses, not exceptions.
/// </summary>
public static class ParetoSolver
{
    /// <summary>The front of two objectives to a proved accuracy, or a well-spread set of efficient points for more.</summary>
    public static ParetoFront Front(Problem problem, ParetoOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        options ??= new ParetoOptions();
        if ((ParetoValidation.FaultIn(options) ?? ParetoValidation.FaultIn(problem, options.Solver)) is { } fault)
            return new ParetoFront { Status = Status.Invalid, Message = fault };

        var objectives = new Objectives(problem, options.Solver, cancellationToken);
        var extremes = new Extremes(objectives);
        (IEnumerable<Candidate> found, double accuracy) = objectives.Obstacle is not null ? (extremes.Points, double.NaN)
            : objectives.Count == 2 ? new BoxSplitting(objectives, extremes, options.Accuracy).Run()
            : (Spreading.Run(objectives, extremes, options.Points), double.NaN);
        bool isShort = accuracy > options.Accuracy;
        return new ParetoFront
        {
            Status = objectives.Obstacle?.Status ?? (isShort ? Status.Limit : Status.Optimal),
            Message = objectives.Obstacle?.Message
                ?? (isShort ? "double precision ran out before the accuracy was reached" : null),
            Points = [.. found.OrderBy(point => point.Costs[0]).Select(objectives.Describe)],
            Accuracy = accuracy,
            Seconds = objectives.Seconds,
        };
    }

    /// <summary>Proves a feasible point efficient, or finds an efficient one that dominates it.</summary>
    public static Efficiency Test(
        Problem problem, ReadOnlySpan<double> x, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        options ??= SolverOptions.Default;
        double[] point = [.. x];
        if ((ParetoValidation.FaultIn(problem, options) ?? ParetoValidation.FaultAt(problem, point)) is { } fault)
            return new Efficiency { Status = Status.Invalid, Message = fault };

        var objectives = new Objectives(problem, options, cancellationToken);
        Candidate tested = objectives.At(point), better = objectives.CheckRegion() ? objectives.Improve(tested) : tested;
        if (objectives.Obstacle is { Status: Status.Unbounded or Status.Unattained } endless)
            better = objectives.Follow(better, endless);
        bool isSettled = objectives.Obstacle is null || (better != tested && objectives.Obstacle.Status != Status.Limit);
        return new Efficiency
        {
            Status = isSettled ? Status.Optimal : objectives.Obstacle!.Status,
            Tested = objectives.Describe(tested),
            Dominating = better == tested ? null : objectives.Describe(better),
            Message = objectives.Obstacle?.Message,
            Seconds = objectives.Seconds,
        };
    }
}

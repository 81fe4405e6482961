using System.Collections.Immutable;
using FracKernel.Problems;

namespace FracKernel.Parametric;

/// <summary>
/// The subproblem of a semi-infinite program: it is solved on finitely many y, the peaks of its solution's terms over the whole
/// interval are added, and so on until the level is beaten or proved. Fewer y make a relaxation, so each bound holds for all.
/// </summary>
internal sealed class Exchange(SemiInfiniteProblem problem, Budget budget) : IParametricProblem<ImmutableArray<double>>
{
    private const int MostRounds = 50, GoldenSteps = 40, FirstPointsPerVariable = 4;
    private static readonly double Golden = (Math.Sqrt(5) - 1) / 2;
    private readonly SortedSet<double> chosen = [];
    private (ImmutableArray<double> X, double Ratio) best = ([], double.PositiveInfinity);
    private Result? obstacle;

    public ParametricResult<ImmutableArray<double>> Run()
    {
        if (!(problem.From <= problem.To && double.IsFinite(problem.To - problem.From) && problem.ScanPoints >= 2))
            return Ended(Result.Invalid("the interval must be finite with From <= To, and there must be at least 2 scan points"));
        chosen.UnionWith(Grid(1 + FirstPointsPerVariable * (problem.Variables.IsDefault ? 1 : problem.Variables.Length + 1)));

        // No level is known yet, so this step only finds a feasible point and its ratio.
        ParametricStep<ImmutableArray<double>> start = Solve(double.NaN);
        ParametricResult<ImmutableArray<double>> result =
            Dinkelbach.Run(LevelRule.Primal, this, start.Solution, start.Ratio, budget);
        return obstacle is null ? result : Ended(obstacle);
    }

    public ParametricStep<ImmutableArray<double>> Solve(double level)
    {
        var step = new ParametricStep<ImmutableArray<double>>([], double.NaN, double.NaN) { Bound = double.NaN };
        for (int round = 0; round < MostRounds && obstacle is null; round++)
        {
            int before = chosen.Count;
            obstacle = LinearSolver.Guard(budget, () => SolveFinite(level, ref step)) is { Status: not Status.Optimal } end
                ? end
                : null;
            if (!(step.Ratio >= level) || step.Bound >= level || chosen.Count == before || budget.IsSpent())
                break;
        }

        return step;
    }

    private ParametricResult<ImmutableArray<double>> Ended(Result end) => new()
    {
        Status = end.Status,
        Message = end.Message,
        Solution = end.Status == Status.Limit ? best.X : end.X,
        Objective = end.Status == Status.Limit ? Budget.Known(best.Ratio) : double.NaN,
    };

    private Result SolveFinite(double level, ref ParametricStep<ImmutableArray<double>> step)
    {
        var finite = new Problem
        {
            Aggregate = Aggregate.Max,
            Variables = problem.Variables,
            Constraints = problem.Constraints,
            Ratios = [.. chosen.Select(problem.TermAt)],
        };
        if ((Validation.FaultIn(finite) ?? FaultInClass(finite)) is { } fault)
            return Result.Invalid(fault);
        using var workspace = new Workspace(budget);
        var form = new NormalForm(finite);
        Cells cells = new Cells(form.Ratios, workspace).Divide(form.Region);
        if (LinearAttempt.Obstacle(form, cells) is { } end)
            return end.Ratio is { } ratio ? end with { Message = Vanishing(chosen.ElementAt(ratio)) } : end;
        Cell cell = best.X.IsEmpty ? cells.Found[0] : cells.Found[0] with { Start = form.Frame.ToLocal(best.X.AsSpan()) };
        if (cell.Signs.Contains(-1))
            return Result.Invalid("every denominator must be positive on the region");

        var relaxed = new MinMaxSubproblem(cell, form.Ratios, Method.Normalized, workspace);
        ParametricStep<double[]> found = double.IsNaN(level) ? new(relaxed.Point, double.NaN, double.NaN) : relaxed.Solve(level);
        ImmutableArray<double> x = [.. form.Frame.ToOriginal(found.Solution)];
        step = new(x, AddPeaks(x), found.Value, found.Subgradient) { Bound = relaxed.Lower };
        best = step.Ratio < best.Ratio ? (x, step.Ratio) : best;
        return new Result { Status = Status.Optimal };
    }

    private static string Vanishing(double y) =>
        FormattableString.Invariant($"the denominator at y = {y} is zero at a feasible point");

    private static string? FaultInClass(Problem finite) =>
        finite.Variables.Any(variable => variable.IsInteger) || finite.Constraints.Any(row => row.Denominator is not null)
            ? "a semi-infinite problem takes only continuous variables and linear rows"
            : finite.Ratios.Any(
                term => term.Transform == Transform.Square || (term.Transform == Transform.Abs && term.Weight < 0))
                ? "each term must be a ratio, or its absolute value with a positive weight"
                : null;

    /// <summary>Scans the interval, adds the highest peaks to the finite problem, and gives the highest value.</summary>
    private double AddPeaks(ImmutableArray<double> x)
    {
        double[] grid = [.. Grid(problem.ScanPoints)], values = Array.ConvertAll(grid, y => ValueAt(y, x));
        List<(double Y, double Value)> peaks = [];
        for (int k = 0; k < grid.Length; k++)
        {
            (int left, int right) = (Math.Max(k - 1, 0), Math.Min(k + 1, grid.Length - 1));
            if ((k == 0 || values[k] > values[left]) && values[k] >= values[right])
                peaks.Add(Refine(grid[left], grid[right], x) is var peak && peak.Value > values[k] ? peak : (grid[k], values[k]));
        }

        chosen.UnionWith(peaks.OrderByDescending(peak => peak.Value).Take(2 * (x.Length + 1)).Select(peak => peak.Y));
        return Math.Max(peaks.Max(peak => peak.Value), chosen.Max(y => ValueAt(y, x)));
    }

    /// <summary>Golden-section search for a peak.</summary>
    private (double Y, double Value) Refine(double left, double right, ImmutableArray<double> x)
    {
        for (int step = 0; step < GoldenSteps; step++)
        {
            double low = right - Golden * (right - left), high = left + Golden * (right - left);
            (left, right) = ValueAt(low, x) < ValueAt(high, x) ? (low, right) : (left, high);
        }

        return (left, ValueAt(left, x));
    }

    /// <summary>
    /// A term that is not sound at x is infinite, which brings it into the finite problem, where it is diagnosed.
    /// </summary>
    private double ValueAt(double y, ImmutableArray<double> x)
    {
        Term term = problem.TermAt(y);
        if (!term.Numerator.Fits(x.Length) || !term.Denominator.Fits(x.Length))
            return double.PositiveInfinity;
        double denominator = Numbers.Accurate(term.Denominator, x.AsSpan());
        double ratio = Numbers.Accurate(term.Numerator, x.AsSpan()) / denominator;
        double value = term.Weight * (term.Transform == Transform.Identity ? ratio : Math.Abs(ratio));
        return denominator > 0 && double.IsFinite(value) ? value : double.PositiveInfinity;
    }

    private IEnumerable<double> Grid(int count) =>
        Enumerable.Range(0, count).Select(k => double.Lerp(problem.From, problem.To, k / (count - 1.0)));
}

using System.Numerics.Tensors;
using FracKernel.Highs;
using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel;

/// <summary>
/// The parametric functions of a continuous min-max problem (Frenk and Schaible, 2004, section 6), for one thread at a time.
/// Here f_i / g_i is a term with its weight and absolute value, written with g_i positive. For a max-min problem, every min and
/// max below changes places. Values are as the linear programs give them, without an allowance for rounding.
/// </summary>
public sealed class ParametricFunctions
{
    private readonly Budget budget = Dinkelbach.Begin(null, default);
    private readonly NormalForm form;
    private readonly double[] ones;

    /// <summary>Checks the problem and settles the signs of its denominators.</summary>
    /// <exception cref="ArgumentException">It is no such problem, its region is empty, or a denominator vanishes.</exception>
    public ParametricFunctions(Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        NormalForm? prepared = null;
        Result check = (Validation.FaultIn(problem) ?? FaultInClass(problem)) is { } fault
            ? Result.Invalid(fault)
            : RatioRows.Solve(
                problem, budget, plain => LinearSolver.Guard(budget, () => Orient(prepared = new NormalForm(plain))));
        form = check.Status == Status.Optimal ? prepared! : throw new ArgumentException(check.Message, nameof(problem));
        ones = [.. Enumerable.Repeat(1.0, problem.Ratios.Length)];
    }

    /// <summary>p1(level, x) = max_i (f_i(x) - level g_i(x)), for a feasible x.</summary>
    public double P1(double level, ReadOnlySpan<double> x)
    {
        Kernels.Require.Length(x.Length, form.Region.Variables, nameof(x));
        Evaluation terms = new Evaluation(form.Ratios).At(form.Frame.ToLocal(x));
        return form.Sense * TensorPrimitives.Max<double>(terms.Excesses(form.Sense * level, ones));
    }

    /// <summary>p2(level) = min_x p1(level, x), which is infinite if there is no limit.</summary>
    /// <param name="level">The level.</param>
    /// <param name="x">Unless empty, receives the minimiser, or NaN if there is none.</param>
    public double P2(double level, Span<double> x = default)
    {
        Kernels.Require.LengthOrEmpty(x.Length, form.Region.Variables, nameof(x));
        (double value, LevelProgram program) = Minimize(form.Ratios, form.Sense * level);
        if (double.IsFinite(value) && !x.IsEmpty)
            form.Frame.ToOriginal(program.Point).CopyTo(x);
        else
            x.Fill(double.NaN);
        return value;
    }

    /// <summary>d1(level, y) = min_x y . (f(x) - level g(x)).</summary>
    /// <param name="level">The level.</param>
    /// <param name="weights">y: one for each ratio, 0 or more.</param>
    /// <param name="signs">As in <see cref="DualSolution.Signs"/>; empty for 1.</param>
    public double D1(double level, ReadOnlySpan<double> weights, ReadOnlySpan<double> signs = default)
    {
        Kernels.Require.Length(weights.Length, ones.Length, nameof(weights));
        Kernels.Require.LengthOrEmpty(signs.Length, ones.Length, nameof(signs));
        var combination = new Certificate(form.Region);
        for (int term = 0; term < ones.Length; term++)
        {
            double sign = signs.IsEmpty ? 1 : signs[term];
            if (!(weights[term] >= 0 && double.IsFinite(weights[term]) && Math.Abs(sign) <= 1))
                throw new ArgumentException($"Ratio {term} needs a weight of 0 or more and a sign in [-1, 1].", nameof(weights));
            combination.AddWeight(form.Ratios, new Piece(term, 1), weights[term] * (1 + sign) / 2);
            combination.AddWeight(form.Ratios, new Piece(term, -1), weights[term] * (1 - sign) / 2);
        }

        (double[] f, double[] g) = combination.Forms();
        return Minimize(Ratios.Single(form.Region.Variables, f, g), form.Sense * level).Value;
    }

    /// <summary>
    /// d2(level) = max_y d1(level, y) over weights with sum 1. It equals p2(level), by the survey's Theorem 33.
    /// </summary>
    /// <param name="level">The level.</param>
    /// <param name="weights">Unless empty, receives the maximiser, or NaN if d2 is infinite.</param>
    /// <param name="signs">Unless empty, receives the signs that go with it.</param>
    public double D2(double level, Span<double> weights = default, Span<double> signs = default)
    {
        Kernels.Require.LengthOrEmpty(weights.Length, ones.Length, nameof(weights));
        Kernels.Require.LengthOrEmpty(signs.Length, ones.Length, nameof(signs));
        (double value, LevelProgram program) = Minimize(form.Ratios, form.Sense * level);
        DualSolution dual = form.ToDual(program.Certificate.Weights, []);
        dual.Weights.AsSpan(0, weights.Length).CopyTo(weights);
        dual.Signs.AsSpan(0, signs.Length).CopyTo(signs);
        if (!double.IsFinite(value))
            weights.Fill(double.NaN);
        return value;
    }

    private static string? FaultInClass(Problem problem) =>
        LinearSolver.Applies(problem) && NormalForm.TakesLargest(problem) && !Squares.Occur(problem)
        && problem.Ratios.All(term => term.IsLinear)
        && !problem.Variables.Any(variable => variable.IsInteger)
        && !problem.Ratios.Any(term => term.Transform == Transform.Abs && NormalForm.SenseOf(problem) * term.Weight < 0)
            ? null
            : "the parametric functions are those of one linear ratio, a min-max or a max-min, over continuous variables";

    private Result Orient(NormalForm normal)
    {
        using var workspace = new Workspace(budget);
        Cells cells = new Cells(normal.Ratios, workspace).Divide(normal.Region);
        if (LinearAttempt.Obstacle(normal, cells) is { } obstacle)
            return obstacle;
        normal.Orient(cells.Found[0]);
        return new Result { Status = Status.Optimal };
    }

    private (double Value, LevelProgram Program) Minimize(Ratios ratios, double level)
    {
        if (!double.IsFinite(level))
            throw new ArgumentOutOfRangeException(nameof(level), "The level must be a finite number.");
        using var workspace = new Workspace(budget);
        LevelProgram program = LevelProgram.Create(form.Region, ratios, workspace);
        return program.Solve(level, ones) switch
        {
            Outcome.Optimal => (form.Sense * program.Value, program),
            Outcome.Unbounded => (form.Sense * double.NegativeInfinity, program),
            _ => (double.NaN, program),
        };
    }
}

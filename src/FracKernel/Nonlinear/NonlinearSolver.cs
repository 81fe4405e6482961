using FracKernel.Problems;

namespace FracKernel.Nonlinear;

/// <summary>Solves problems with quadratic or square-root forms.</summary>
internal static class NonlinearSolver
{
    public static bool Applies(Problem problem) => problem.Ratios.Any(term => !term.IsLinear);

    /// <summary>Solves a valid problem that has no ratio rows.</summary>
    public static Result Solve(Problem problem, Budget budget) =>
        Result.Invalid($"quadratic and square-root forms are not supported by the method {budget.Options.Method}", problem.Name);
}

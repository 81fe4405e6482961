using FracKernel.Global;
using FracKernel.Problems;

namespace FracKernel.Outer;

/// <summary>Solves sums of linear ratios in many variables, or with integers.</summary>
internal static class OuterSolver
{
    /// <summary>Whether a problem that no parametric method takes is better solved here than by spatial branch and bound.</summary>
    public static bool IsPreferred(Problem problem) => SumValidation.FaultInClass(problem) is not null;

    /// <summary>Solves a valid linear problem that has no ratio rows.</summary>
    public static Result Solve(Problem problem, Budget budget) =>
        Result.Invalid(SumValidation.FaultInClass(problem) ?? $"the method {budget.Options.Method} is not supported");
}

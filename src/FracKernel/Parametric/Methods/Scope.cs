using System.Text.Json;

namespace FracKernel.Parametric;

/// <summary>Which problems each parametric method takes, and which method is the fastest.</summary>
internal static class Scope
{
    /// <summary>Why a problem is not taken, naming the method as the command line does; null if it is.</summary>
    public static string? Refusal(Problem problem, Method method)
    {
        string? reason = method == Method.Auto ? null
            : !LinearSolver.Applies(problem) ? "it is not for a sum of ratios"
            : method is Method.Dinkelbach or Method.Normalized or Method.Bisection ? null
            : problem.Variables.Any(variable => variable.IsInteger) ? "it needs continuous variables"
            : method is Method.CharnesCooper or Method.Martos && HasSeveralPieces(problem)
                ? "it is for one ratio, not for the largest of several or the two sides of an absolute value"
            : null;
        return reason is null
            ? null
            : $"the method {JsonNamingPolicy.KebabCaseLower.ConvertName(method.ToString())} does not apply: {reason}";
    }

    /// <summary>
    /// For one ratio, one linear program beats several warm ones, unless its bounds would become many rows.
    /// </summary>
    public static Method Fastest(NormalForm form)
    {
        Region region = form.Region;
        int BoundRows() => region.Lower.Concat(region.Upper).Count(bound => bound != 0 && double.IsFinite(bound));
        return region.Integer is not null ? Method.Normalized
            : !form.Ratios.IsSingle ? Method.PrimalDual
            : BoundRows() <= region.Rows.Count ? Method.CharnesCooper
            : Method.Normalized;
    }

    private static bool HasSeveralPieces(Problem problem) =>
        (problem.Ratios.Length > 1 && NormalForm.TakesLargest(problem))
        || problem.Ratios.Any(term => term.Transform != Transform.Identity && NormalForm.SenseOf(problem) * term.Weight > 0);
}

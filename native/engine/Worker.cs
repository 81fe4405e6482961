using System.Collections.Immutable;
using System.Text;
using FracKernel.Formats;

namespace FracKernel.Native;

/// <summary>One thread's solvers.</summary>
internal sealed class Worker
{
    // Up to here Solver would pick the same search. Beyond, it has a choice to make, and a copy costs nothing beside the solve.
    private const int MostVariablesInPlace = 6;
    private readonly SumSolver sums = new();
    private readonly Solver general = new();

    /// <summary>Fills in a result, and gives back its message.</summary>
    public string? Solve(in CProblem problem, SolverOptions options, ref CResult result, CancellationToken cancellation)
    {
        if (ArrayProblem.FaultInLengths(problem) is { } fault)
            return Refuse(fault, ref result);
        if (!IsPlainSum(problem, options))
            return Store(general.Solve(ArrayProblem.Copy(problem), options, cancellation), ref result);
        Span<double> x = result.X.Length > 0 ? result.X.Span : stackalloc double[problem.Lower.Span.Length];
        return Store(sums.Solve(ArrayProblem.View(problem), x, result.Ray.Span, options, cancellation), ref result);
    }

    /// <summary>Solves a problem written as JSON or .frac, and names its variables, which the text may only imply.</summary>
    public (Result Result, string[] Names) Solve(ReadOnlySpan<byte> text, SolverOptions options, CancellationToken cancellation)
    {
        try
        {
            ReadOnlySpan<byte> body = text.StartsWith("\uFEFF"u8) ? text[3..] : text;
            Problem problem =
                ProblemFile.IsJson(body) ? ProblemJson.Parse(body) : ProblemText.Parse(Encoding.UTF8.GetString(body));
            return (general.Solve(problem, options, cancellation), [.. problem.Variables.Select(variable => variable.Name)]);
        }
        catch (ProblemFormatException error)
        {
            return (Result.Invalid(error.Message, error.ProblemName), []);
        }
    }

    public static string? Refuse(string fault, ref CResult result) => Store(Result.Invalid(fault), ref result);

    private static bool IsPlainSum(in CProblem problem, SolverOptions options) =>
        problem is { Aggregate: Aggregate.Sum, Lower.Length: <= MostVariablesInPlace }
        && problem.Numerators.Length > problem.Lower.Length + 1
        && !problem.Integer.Span.ContainsAnyExcept(0)
        && options is { Method: Method.Auto or Method.BranchAndBound, PositiveDenominators: false };

    private static string? Store(in SumResult answer, ref CResult result)
    {
        (result.Status, result.Ratio, result.Nodes, result.Seconds) =
            (answer.Status, answer.Ratio ?? -1, answer.Nodes, answer.Seconds);
        (result.Objective, result.Bound, result.Gap) = (answer.Objective, answer.Bound, answer.Gap);
        return answer.Message;
    }

    private static string? Store(Result answer, ref CResult result)
    {
        Store(answer.X, result.X.Span);
        Store(answer.Ray, result.Ray.Span);
        (result.Status, result.Ratio, result.Nodes, result.Seconds) =
            (answer.Status, answer.Ratio ?? -1, answer.Nodes, answer.Seconds);
        (result.Objective, result.Bound, result.Gap) = (answer.Objective, answer.Bound, answer.Gap);
        return answer.Message;
    }

    private static void Store(ImmutableArray<double> values, Span<double> output)
    {
        if (values.IsEmpty || output.IsEmpty)
            output.Fill(double.NaN);
        else
            values.CopyTo(output);
    }
}

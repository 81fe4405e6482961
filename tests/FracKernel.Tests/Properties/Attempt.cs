using FracKernel.Formats;

namespace FracKernel.Tests.Properties;

/// <summary>One solve of a problem in one disguise, by one method, at one vector width.</summary>
internal sealed record Attempt(Disguise Disguise, Method Method)
{
    // This catches an endless solve, not a slow one: some take seconds, and several times that on a busy machine.
    public static readonly TimeSpan Hang = TimeSpan.FromMinutes(1);

    // Solvers are used again, as a batch uses them.
    private static readonly ThreadLocal<Dictionary<(int, bool), Solver>> Solvers = new(() => []);

    public int Lanes { get; init; } = 8;

    public bool AlwaysHighs { get; init; }

    /// <summary>Whether linear ratios are given a quadratic part of zero, which sends them to the nonlinear methods.</summary>
    public bool IsPassedAsCurved { get; init; }

    public Problem Problem => !IsPassedAsCurved ? Disguise.Problem : Disguise.Problem with
    {
        Ratios = [.. Disguise.Problem.Ratios.Select(term => term with { NumeratorCurvature = new(default) })],
    };

    public Result Result { get; init; } = Result.Invalid("not solved yet");

    /// <summary>Whether a method that was asked for is not one for this problem.</summary>
    public bool IsRefused => Method != Method.Auto && Result is { Status: Status.Invalid, Message: { } message }
        && (message.Contains("does not apply", StringComparison.Ordinal)
            || message.Contains("takes only", StringComparison.Ordinal));

    public Attempt Solve(long nodes)
    {
        if (!Solvers.Value!.TryGetValue((Lanes, AlwaysHighs), out Solver? solver))
            Solvers.Value[(Lanes, AlwaysHighs)] = solver = new Solver(Lanes, AlwaysHighs);
        var options = new SolverOptions { Method = IsPassedAsCurved ? Method.Auto : Method, NodeLimit = nodes, TimeLimit = Hang };
        return this with { Result = solver.Solve(Problem, options, TestContext.Current.CancellationToken) };
    }

    public override string ToString() =>
        $"{(IsPassedAsCurved ? "Auto, as curved" : Method)}, {Lanes} lanes{(AlwaysHighs ? ", on HiGHS" : "")}: "
        + $"{ResultJson.Format(Result with { Dual = null })}\n{ProblemJson.Format(Problem, oneLine: true)}";
}

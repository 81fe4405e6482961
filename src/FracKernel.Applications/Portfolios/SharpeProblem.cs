using System.Collections.Immutable;

namespace FracKernel.Applications;

/// <summary>Asks for the weights, with sum 1, that maximise (mean return - risk-free rate) / standard deviation.</summary>
/// <param name="Assets">What can be held.</param>
public sealed record SharpeProblem(Assets Assets)
{
    /// <summary>The return without risk, for the same period and in the same units as the assets' returns.</summary>
    public double RiskFreeRate { get; init; }

    /// <summary>Whether a weight may be negative. Without <see cref="MinWeights"/>, it then has no lower bound.</summary>
    public bool AllowsShortSales { get; init; }

    /// <summary>The least weight: none, one for all assets, or one for each. A negative one needs short sales.</summary>
    public ImmutableArray<double> MinWeights { get; init; } = [];

    /// <summary>The greatest weight: none, one for all assets, or one for each.</summary>
    public ImmutableArray<double> MaxWeights { get; init; } = [];

    /// <summary>Finds the best portfolio: the objective is its ratio, and x holds its weights.</summary>
    public Result Solve(SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        if (Fault() is { } fault)
            return Result.Invalid(fault);
        Result result = new Solver().Solve(ToProblem(), options, cancellationToken);
        return result with { Message = Explain(result) };
    }

    /// <summary>The problem as plain data, to which rows or integer variables can be added.</summary>
    /// <exception cref="InvalidOperationException">The limits on the weights do not fit the assets.</exception>
    public Problem ToProblem()
    {
        static double Limit(ImmutableArray<double> limits, int j, double none) =>
            limits.IsEmpty ? none : limits[j % limits.Length];
        double floor = AllowsShortSales ? double.NegativeInfinity : 0;
        return Fault() is { } fault ? throw new InvalidOperationException(fault) : new Problem
        {
            Sense = Sense.Maximize,
            Variables = [.. Assets.Names.Select((name, j) =>
                new Variable(name, Limit(MinWeights, j, floor), Limit(MaxWeights, j, double.PositiveInfinity)))],
            Ratios =
            [
                new Term(new LinearForm(Assets.Means.AsMemory(), -RiskFreeRate), default)
                {
                    DenominatorCurvature = new Curvature(Assets.Covariance.AsMemory(), UnderRoot: true),
                },
            ],
            Constraints = [new Constraint(new LinearForm(Enumerable.Repeat(1.0, Assets.Count).ToArray(), 0), 1, 1, "budget")],
        };
    }

    private string? Fault()
    {
        string? InCount(ImmutableArray<double> limits, string which) =>
            limits.IsDefault || (limits.Length > 1 && limits.Length != Assets.Count)
                ? $"give one {which} weight for all assets, or one for each of the {Assets.Count}"
                : null;
        return InCount(MinWeights, "least") ?? InCount(MaxWeights, "greatest")
            ?? (!double.IsFinite(RiskFreeRate) ? "the risk-free rate is not a finite number"
                : !AllowsShortSales && MinWeights.Any(weight => weight < 0)
                    ? "a negative least weight needs short sales to be allowed"
                : null);
    }

    private string? Explain(Result result) => result.Status switch
    {
        Status.Infeasible => "no weights within their limits add up to 1",
        Status.DenominatorVanishes => result.X.Count(weight => Math.Abs(weight) > 1e-6) == 1
            ? $"the asset \"{Assets.Names[result.X.IndexOf(result.X.Max())]}\" has no risk, and so no ratio; "
                + "leave it out, and give its return as the risk-free rate"
            : "these weights have no risk, and so no ratio; "
                + "that happens with fewer periods than assets, or when one asset is a mix of others",
        Status.Unattained =>
            "the ratio nears the bound only as the positions grow without limit along the ray; limit the weights",
        Status.Unbounded => "the positions along the ray add return without risk, so the ratio has no limit; limit the weights",
        Status.Invalid when result.Message?.Contains("under the square root", StringComparison.Ordinal) == true =>
            $"the covariances give some portfolio a negative variance ({result.Message})",
        _ => result.Message,
    };
}

using FracKernel.Applications.Verification;

namespace FracKernel.Applications;

/// <summary>Rechecks a result in exact rational arithmetic. It shares only data types with the solver.</summary>
public sealed class Verifier
{
    private readonly List<VerificationCheck> checks = [];
    private readonly Claim claim;
    private double provedLevel = double.NaN;

    private Verifier(Claim claim) => this.claim = claim;

    /// <summary>Checks each claim of a result that can be checked, and names the others.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="result">A result for it, from any solver.</param>
    /// <param name="options">The gap and the choice of region that the solve had, and a time limit for the checks.</param>
    /// <param name="cancellationToken">Stops the checks that search.</param>
    /// <exception cref="ArgumentException">The problem is malformed, and the result does not say so.</exception>
    public static VerificationResult Verify(
        Problem problem, Result result, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(result);
        if (result.Status == Status.Invalid)
            return new() { Checks = [new("status", VerificationStatus.Unchecked, "an invalid result claims nothing")] };

        var verifier = new Verifier(new Claim(problem, result, options ?? SolverOptions.Default, cancellationToken));
        verifier.CheckAll();
        double bound = verifier.claim.Problem.Direction * verifier.provedLevel;
        return new() { Checks = [.. verifier.checks], ProvedBound = double.IsFinite(bound) ? bound : double.NaN };
    }

    private void CheckAll()
    {
        (Result result, Rational[]? x) = (claim.Result, claim.X);
        bool isWhole = Check("status", () => StatusCheck.Run(claim));
        if (!result.X.IsEmpty && !Check("point", () => PointCheck.Feasibility(claim)) && x is null)
            return;
        if (x is not null && double.IsFinite(result.Objective))
            Check("value", () => PointCheck.Value(claim, x));

        if (result.Status == Status.Infeasible)
            Check("infeasible", () => RegionCheck.Emptiness(claim));
        else if (result.Status == Status.DenominatorVanishes && isWhole)
            Check("zero", () => RegionCheck.Zero(claim, x!));
        else if (result.Status is Status.Unbounded or Status.Unattained && isWhole)
            CheckApproach();

        if (result.Status != Status.Infeasible && (double.IsFinite(result.Bound) || result.Status == Status.Unbounded))
            CheckBound(hasSigns: Check("denominators", () => RegionCheck.Signs(claim)));
    }

    private void CheckApproach()
    {
        if (claim.IsAtEdge)
            Check("edge", () => RegionCheck.Edge(claim, claim.X!));
        else if (Check("ray", () => RayCheck.Direction(claim)))
            Check("approach", () => RayCheck.Limit(claim, claim.Start!, claim.Ray!));
        if (claim.Result.Status == Status.Unattained)
            Check("unattained", () => Finding.Unchecked("that no point reaches the best value"));
    }

    private void CheckBound(bool hasSigns)
    {
        if (!double.IsFinite(claim.Result.Bound))
            return;
        string? obstacle = BoundCheck.Obstacle(claim.Problem);
        double levelOfDual = double.NegativeInfinity;
        if (obstacle is null && claim.Problem.TakesWorst && claim.Result.Dual is { } dual)
            Check("dual", () => DualCheck.Run(claim, dual, out levelOfDual));

        obstacle ??= hasSigns ? null : "its proof needs the denominators' signs";
        var bound = new BoundCheck(claim);
        Check("bound", () => obstacle is null ? bound.Run(levelOfDual) : Finding.Unchecked(obstacle));
        provedLevel = bound.Level;
    }

    /// <summary>Records a check, and tells whether it passed.</summary>
    private bool Check(string name, Func<Finding> check)
    {
        Finding finding;
        try
        {
            finding = check();
        }
        catch (OperationCanceledException stop)
        {
            finding = new(VerificationStatus.Limit, stop.Message);
        }
        catch (NotSupportedException obstacle)
        {
            finding = Finding.Unchecked(obstacle.Message);
        }

        checks.Add(new(name, finding.Status, finding.Message));
        return finding.Status == VerificationStatus.Passed;
    }
}

using System.Collections.Immutable;

namespace FracKernel.Applications;

/// <summary>What <see cref="Verifier"/> found.</summary>
public sealed record VerificationResult
{
    /// <summary>Each claim of the result, those that were not checked included.</summary>
    public required ImmutableArray<VerificationCheck> Checks { get; init; }

    /// <summary>A value that no feasible point beats, proved with no tolerance; NaN if none was.</summary>
    public double ProvedBound { get; init; } = double.NaN;

    /// <summary>The worst ending of any check.</summary>
    public VerificationStatus Status => Checks.Max(check => check.Status);
}

namespace FracKernel.Applications;

/// <summary>How a check of a result ended, from the best ending to the worst.</summary>
public enum VerificationStatus
{
    /// <summary>The claim is true.</summary>
    Passed,

    /// <summary>The claim is of a kind that cannot be checked.</summary>
    Unchecked,

    /// <summary>The time limit or a cancellation stopped the check.</summary>
    Limit,

    /// <summary>The claim is false.</summary>
    Failed,
}

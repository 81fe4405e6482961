namespace FracKernel.Applications;

/// <summary>One claim of a result, and what became of it.</summary>
/// <param name="Name">The claim, such as <c>point</c>, <c>value</c> or <c>bound</c>.</param>
/// <param name="Status">How its check ended.</param>
/// <param name="Message">What was found, or why nothing was.</param>
public sealed record VerificationCheck(string Name, VerificationStatus Status, string Message);

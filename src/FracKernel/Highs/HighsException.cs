namespace FracKernel.Highs;

/// <summary>HiGHS could not be loaded, or a call to it was refused.</summary>
internal sealed class HighsException(string message) : InvalidOperationException(message);

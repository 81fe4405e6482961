namespace FracKernel.Problems;

/// <summary>A long pass was left because the time ran out or the solve was cancelled. It never reaches a caller.</summary>
internal sealed class OverdueException(string reason) : Exception(reason);

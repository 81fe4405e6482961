namespace FracKernel;

/// <summary>How the terms combine into the objective.</summary>
public enum Aggregate
{
    /// <summary>Their sum.</summary>
    Sum,

    /// <summary>The largest of them.</summary>
    Max,

    /// <summary>The least of them.</summary>
    Min,
}

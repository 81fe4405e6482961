namespace FracKernel.Parametric;

/// <summary>A box, with a proved bound on it and its relaxation's own value.</summary>
internal readonly record struct IntegerNode(double[] Lower, double[] Upper, double Bound, double Estimate)
{
    /// <summary>Whether the box lies beyond the first <see cref="Fence"/>.</summary>
    public bool IsFar { get; init; }

    public IntegerNode Copy() => this with { Lower = [.. Lower], Upper = [.. Upper] };
}

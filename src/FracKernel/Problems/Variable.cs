namespace FracKernel;

/// <summary>A variable of a problem.</summary>
/// <param name="Name">What reports call it.</param>
/// <param name="Lower">Its least value, or negative infinity.</param>
/// <param name="Upper">Its greatest value, or positive infinity.</param>
/// <param name="IsInteger">Whether it takes whole values only.</param>
public sealed record Variable(
    string Name, double Lower = double.NegativeInfinity, double Upper = double.PositiveInfinity, bool IsInteger = false);

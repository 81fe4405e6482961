namespace FracKernel;

/// <summary>A row lower &lt;= form(x) &lt;= upper. Equal limits make an equation.</summary>
/// <param name="Form">The function that is limited.</param>
/// <param name="Lower">Its least value, or negative infinity.</param>
/// <param name="Upper">Its greatest value, or positive infinity.</param>
/// <param name="Name">What messages call it.</param>
public sealed record Constraint(
    LinearForm Form, double Lower = double.NegativeInfinity, double Upper = double.PositiveInfinity, string? Name = null)
{
    /// <summary>If set, the row limits the ratio form(x) / denominator(x). It must keep one sign on the region.</summary>
    public LinearForm? Denominator { get; init; }
}

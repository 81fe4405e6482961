namespace FracKernel;

/// <summary>Keeps one model's variables out of another's expressions, where their indices would mean something else.</summary>
internal static class Ownership
{
    public static object? Common(object? first, object? second) =>
        first is null || second is null || first == second
            ? first ?? second
            : throw new ArgumentException("The expression mixes variables of different models.");

    /// <summary>A result's point, for an expression of this owner.</summary>
    public static ReadOnlySpan<double> PointIn(Result result, object? owner) =>
        owner is null || result.Owner is null || owner == result.Owner
            ? result.X.AsSpan()
            : throw new ArgumentException("The result is that of another model.", nameof(result));
}

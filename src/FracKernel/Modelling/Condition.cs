namespace FracKernel;

/// <summary>A comparison of expressions, to be passed to <see cref="Model.Add"/>.</summary>
public sealed class Condition
{
    internal Condition(object? owner, Constraint row) => (Owner, Row) = (owner, row);

    internal object? Owner { get; }

    internal Constraint Row { get; }
}

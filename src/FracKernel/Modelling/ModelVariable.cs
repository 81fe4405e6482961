using System.Collections.Immutable;

namespace FracKernel;

/// <summary>A variable of a <see cref="Model"/>, for use in expressions.</summary>
public sealed class ModelVariable : LinearExpression
{
    internal ModelVariable(object owner, int index)
        : base(owner, ImmutableSortedDictionary<int, double>.Empty.Add(index, 1), 0) => Index = index;

    /// <summary>Its place in <see cref="Result.X"/>.</summary>
    public int Index { get; }
}

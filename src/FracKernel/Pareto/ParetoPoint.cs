using System.Collections.Immutable;

namespace FracKernel;

/// <summary>A feasible point of a problem with several objectives.</summary>
/// <param name="X">The variables.</param>
/// <param name="Objectives">Each objective there, with its weight.</param>
public sealed record ParetoPoint(ImmutableArray<double> X, ImmutableArray<double> Objectives);

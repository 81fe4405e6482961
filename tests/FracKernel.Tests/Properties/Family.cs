using FracKernel.Tests.Outer;
using static FracKernel.Method;

namespace FracKernel.Tests.Properties;

/// <summary>A class of problems.</summary>
/// <param name="Name">What reports call it.</param>
/// <param name="Share">How many of each hundred seeds are its own.</param>
/// <param name="Nodes">The node limit of a solve, which keeps a run short and repeatable.</param>
/// <param name="Generate">Draws a problem.</param>
/// <param name="Rivals">The methods that are compared with the automatic one.</param>
internal sealed record Family(string Name, int Share, long Nodes, Func<Random, Hazard, Draw> Generate, params Method[] Rivals)
{
    public static readonly Family[] All =
    [
        new("sum", 19, 20_000, (r, h) => LinearProblems.Sum(new(r, h, r.Next(1, 5), isBoxed: true), 6), BranchAndBound),
        new("sum, unbounded", 10, 3000, (r, h) => LinearProblems.Sum(new(r, h, r.Next(1, 4), false), 4), BranchAndBound),
        new("sum, folded", 2, 20_000, (r, h) => LinearProblems.LongSum(new(r, h, r.Next(1, 4), true)), BranchAndBound),
        new("outer-space", 7, 200, (r, h) => LinearProblems.Sum(new(r, h, r.Next(1, 5), r.Next(3) > 0), 4), OuterSpace),
        new("outer-space, dense", 1, 500, (r, _) => Dense(r.Next(2, 9), r.Next(4, 6), r), OuterSpace),
        new("sum, integer", 6, 500, (r, h) => LinearProblems.Sum(Mixed(r, h, isBoxed: true), 3), OuterSpace)
        {
            HasCurvedRival = true,
        },
        new("linear as curved", 3, 500, (r, h) => LinearProblems.MinMax(new(r, h, r.Next(1, 3), false)), Auto)
        {
            HasCurvedRival = true,
        },
        new("one ratio", 14, 2000, (r, h) => LinearProblems.Single(new(r, h, r.Next(1, 4), false)),
            CharnesCooper, Martos, Method.Dinkelbach, Normalized, Dual, PrimalDual, Bisection, BranchAndBound, OuterSpace),
        new("min-max", 16, 2000, (r, h) => LinearProblems.MinMax(new(r, h, r.Next(1, 4), false)),
            Method.Dinkelbach, Normalized, Dual, PrimalDual, Bisection),
        new("min-max, integer", 10, 2000, (r, h) => LinearProblems.MinMax(Mixed(r, h, isBoxed: false)),
            Method.Dinkelbach, Normalized, Bisection),
        new("curved", 5, 2000, (r, h) => CurvedProblems.Any(new(r, h, r.Next(1, 4), true, r.Next(-2, 4))), BranchAndBound),
        new("curved, unbounded", 3, 500, (r, h) => CurvedProblems.Any(new(r, h, r.Next(1, 3), false)), BranchAndBound),
        new("curved, convex", 4, 500, (r, h) => CurvedProblems.Convex(new(r, h, r.Next(1, 4), r.Next(3) > 0, r.Next(-4, 3))),
            Method.Dinkelbach, Bisection, BranchAndBound),
    ];

    private static readonly Family[] BySeed = [.. All.SelectMany(family => Enumerable.Repeat(family, family.Share))];

    /// <summary>Whether the nonlinear methods are a rival too.</summary>
    public bool HasCurvedRival { get; init; }

    public static Family Of(int seed) => BySeed[seed % BySeed.Length];

    private static Draw Dense(int ratios, int n, Random random) =>
        new(OuterSums.Dense(ratios, n, random.Next(), least: -random.Next(2)), new double[n], Hazard.None);

    private static Sketch Mixed(Random random, Hazard hazard, bool isBoxed) =>
        new(random, hazard, random.Next(1, 4), isBoxed, integers: random.Next(1, 4));
}

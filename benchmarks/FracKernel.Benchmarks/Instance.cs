using System.Globalization;
using FracKernel.Applications;

namespace FracKernel.Benchmarks;

/// <summary>The arguments of <c>frackernel generate</c>.</summary>
public sealed record Instance(BenchmarkFamily Family, int Ratios, int Variables, int Seed = 1)
{
    public Problem Generate() => BenchmarkProblem.Generate(Family, Ratios, Variables, Seed);

    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Family.ToString().ToLowerInvariant()} {Ratios}x{Variables}");
}

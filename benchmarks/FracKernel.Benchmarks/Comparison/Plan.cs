namespace FracKernel.Benchmarks.Comparison;

/// <summary>How much a run measures.</summary>
/// <param name="PeerSeconds">The global peer's time limit, for each formulation.</param>
/// <param name="LocalSeeds">The problems of each family that the local peer tries.</param>
/// <param name="GrowthSeeds">The problems of each size whose median is taken.</param>
/// <param name="SuiteArguments">For BenchmarkDotNet.</param>
internal sealed record Plan(double PeerSeconds, int LocalSeeds, int GrowthSeeds, string[] SuiteArguments)
{
    public static Plan Quick { get; } =
        new(1, 10, 3, ["--inProcess", "--warmupCount", "2", "--iterationCount", "3", "--iterationTime", "100"]);

    public static Plan Full { get; } = new(10, 50, 5, ["--warmupCount", "6", "--iterationCount", "15", "--iterationTime", "200"]);
}

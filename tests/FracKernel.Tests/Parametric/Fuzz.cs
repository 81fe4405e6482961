namespace FracKernel.Tests.Parametric;

/// <summary>Runs a check on many seeds, and reports all that fail. FRACKERNEL_TEST_SCALE asks for a longer run.</summary>
internal static class Fuzz
{
    public static readonly int Count =
        300 * (int.TryParse(Environment.GetEnvironmentVariable("FRACKERNEL_TEST_SCALE"), out int scale) ? scale : 1);

    public static void ForSeeds(int count, Action<int> check)
    {
        List<string> faults = [];
        for (int seed = 0; seed < count; seed++)
        {
            if (Record.Exception(() => check(seed)) is { } error)
                faults.Add($"seed {seed}: {(error is Xunit.Sdk.XunitException ? error.Message : error)}".ReplaceLineEndings(" "));
        }

        Assert.True(faults.Count == 0, $"{faults.Count} of {count} failed\n{string.Join('\n', faults.Take(10))}");
    }
}

namespace FracKernel.Tests.Parametric;

/// <summary>Runs a check on many seeds, and reports all that fail. The variable FRACKERNEL_FUZZ asks for a longer run.</summary>
internal static class Fuzz
{
    public static readonly int Count = int.TryParse(Environment.GetEnvironmentVariable("FRACKERNEL_FUZZ"), out int count) ? count : 300;

    public static void ForSeeds(int count, Action<int> check)
    {
        List<string> faults = [];
        for (int seed = 0; seed < count; seed++)
        {
            if (Record.Exception(() => check(seed)) is { } error)
                faults.Add($"seed {seed}: {error.Message} {(error is Xunit.Sdk.XunitException ? "" : error.StackTrace)}".ReplaceLineEndings(" "));
        }

        Assert.True(faults.Count == 0, $"{faults.Count} of {count} failed\n{string.Join('\n', faults.Take(10))}");
    }
}

using System.Diagnostics;
using System.Text.Json;

namespace FracKernel.Tests.Highs;

/// <summary>What only a process of its own can show: whether HiGHS is loaded, and where native output goes.</summary>
public class ProcessTests
{
    private const string Ratio = """
        {"variables": [{"lower": 0, "upper": 4}], "ratios": [{"numerator": [1, 3], "denominator": [1, 1]}]}
        """;

    [Fact]
    public void ASmallProblemNeverLoadsHighs() =>
        Assert.Contains("\"optimal\"", Run(Ratio, "auto", ("FRACKERNEL_HIGHS", "no-such-highs")));

    [Fact]
    public void AMissingLibraryIsAnInvalidResult()
    {
        JsonElement result = JsonElement.Parse(Run(Ratio, "bisection", ("FRACKERNEL_HIGHS", "no-such-highs")));
        Assert.Equal("invalid", result.GetProperty("status").GetString());
        Assert.Contains("set FRACKERNEL_HIGHS to the full path", result.GetProperty("message").GetString());
    }

    [Fact]
    public void TheVariableNamesAnotherCopy()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The file name is Linux's.");
        string runtime = $"linux-{System.Runtime.InteropServices.RuntimeInformation.ProcessArchitecture}".ToLowerInvariant();
        string path = Path.Combine(AppContext.BaseDirectory, "runtimes", runtime, "native", "libhighs.so.1");
        Assert.Contains("\"optimal\"", Run(Ratio, "bisection", ("FRACKERNEL_HIGHS", path)));
    }

    [Fact]
    public void DescriptorOneLeadsToStandardErrorWhileResultsDoNot()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It reads /proc.");
        using Process process = Start("batch", "auto");
        process.StandardInput.WriteLine(Ratio);
        Assert.Contains("\"optimal\"", process.StandardOutput.ReadLine());
        string? Target(int descriptor) => new FileInfo($"/proc/{process.Id}/fd/{descriptor}").LinkTarget;
        Assert.Equal(Target(2)!, Target(1));
        process.StandardInput.Close();
        process.WaitForExit();
    }

    private static string Run(string problem, string method, params (string, string)[] environment)
    {
        using Process process = Start("solve", method, environment);
        process.StandardInput.Write(problem);
        process.StandardInput.Close();
        return process.StandardOutput.ReadToEnd();
    }

    private static Process Start(string command, string method, params (string Name, string Value)[] environment)
    {
        string program = Path.Combine(AppContext.BaseDirectory, "FracKernel.Cli.dll");
        var start = new ProcessStartInfo("dotnet", [program, command, "-", "--json", "--method", method])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string value) in environment)
            start.Environment[name] = value;
        return Process.Start(start)!;
    }
}

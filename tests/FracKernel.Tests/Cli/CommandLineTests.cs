using System.Text;
using System.Text.Json.Nodes;
using FracKernel.Cli;

namespace FracKernel.Tests.Cli;

public class CommandLineTests
{
    [Fact]
    public void ThousandRatioExampleFindsItsCamera()
    {
        (int code, string[] lines, _) = Run("", "solve", Example("thousand-ratios.json"), "--json");
        JsonNode result = JsonNode.Parse(lines.Single())!;
        Assert.Equal((0, "optimal"), (code, (string?)result["status"]));
        Assert.Equal([2, -1, 1.5], result["x"]!.AsArray().Select(value => (double)value!), (a, b) => Math.Abs(a - b) < 0.01);
    }

    [Fact]
    public void ReportNamesTheVariables()
    {
        (int code, string[] lines, _) = Run("", "solve", Example("two-ratios.json"));
        Assert.Equal((0, "two-ratios: optimal"), (code, lines[0]));
        Assert.Equal(["objective", "bound", "gap", "x", "y", "time"],
            lines.Skip(1).Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[0]));
    }

    [Theory]
    [InlineData(0, "optimal", 0, 1)]
    [InlineData(3, "infeasible", 2, 1)]
    [InlineData(3, "denominator_vanishes", -5, 1)]
    [InlineData(4, "limit", 0, 9, "--node-limit", "0")]
    [InlineData(2, "invalid", 0, 1, "--gap", "-1")]
    [InlineData(2, "invalid", 0, 1, "--method", "magic")]
    [InlineData(2, "invalid", 0, 1, "--no-such-flag")]
    public void ExitCodeFollowsTheStatus(int expected, string status, int lower, int upper, params string[] flags)
    {
        (int code, string[] lines, _) = Run(Line("p", lower, upper), ["solve", "-", "--json", .. flags]);
        Assert.Equal((expected, status), (code, (string?)JsonNode.Parse(lines.Single())!["status"]));
    }

    [Fact]
    public void MissingFileIsNamed()
    {
        (int code, string[] lines, string error) = Run("", "solve", "no-such.json");
        Assert.Equal((2, 0, "frackernel: cannot read no-such.json: there is no such file"), (code, lines.Length, error.Trim()));
    }

    [Fact]
    public void BatchKeepsOrderAndGoesOnPastABadLine()
    {
        string[] names = [.. Enumerable.Range(0, 300).Select(i => $"p{i}")];
        string input =
            string.Join('\n', names.Select((name, i) => i == 7 ? """{"name": "p7", "oops": 1}""" : Line(name, 0, 1 + i)));
        (int code, string[] lines, _) = Run(input, "batch", "-", "--json", "--threads", "4");
        JsonNode[] results = [.. lines.Select(line => JsonNode.Parse(line)!)];
        Assert.Equal(2, code);
        Assert.Equal(names, results.Select(result => (string?)result["name"]));
        Assert.Contains("(line 8,", (string?)results.Single(result => (string?)result["status"] != "optimal")["message"],
            StringComparison.Ordinal);
    }

    [Fact]
    public void BatchExitsZeroForAnyAnswerAndFourForALimit()
    {
        Assert.Equal(0, Run("", "batch", Example("batch.jsonl")).Code);
        Assert.Equal(4, Run(Line("p", 0, 9), "batch", "-", "--node-limit", "0").Code);
    }

    [Fact]
    public void HelpShowsAnExampleThatSolves()
    {
        string help = string.Join('\n', Run("", "solve", "--help").Lines);
        Assert.Equal(0, Run(help.Split("echo ")[1].Split('"')[1], "solve", "-").Code);
    }

    private static string Example(string name) => Path.Combine(AppContext.BaseDirectory, "examples", name);

    // x + 4 / (x + 1)
    private static string Line(string name, int lower, int upper) =>
        $$"""{"name": "{{name}}", "variables": [{"lower": {{lower}}, "upper": {{upper}}}], "ratios": ["""
        + """{"numerator": [1, 0], "denominator": [0, 1]}, {"numerator": [0, 4], "denominator": [1, 1]}]}""";

    private static (int Code, string[] Lines, string Error) Run(string input, params string[] arguments)
    {
        var (output, error) = (new StringWriter(), new StringWriter());
        int code =
            CommandLine.Run(arguments, new Terminal(new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error, default));
        return (code, output.ToString().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries), error.ToString());
    }
}

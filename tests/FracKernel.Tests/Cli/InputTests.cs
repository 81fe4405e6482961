using System.Text;
using System.Text.Json.Nodes;
using FracKernel.Cli;
using FracKernel.Formats;
using FracKernel.Tests.Formats;

namespace FracKernel.Tests.Cli;

public class InputTests
{
    [Theory]
    [InlineData(2640.0 / 174, "workshop.frac")]
    [InlineData(5.7536797, "advertising.frac")]
    [InlineData(2.2722821, "signal.frac")]
    [InlineData(0.3762989, "ratios.csv", "--lower", "0", "--upper", "5,inf", "--subject-to", "Y <= 5")]
    [InlineData(510, "bakery.lp")]
    [InlineData(334.8 / 20.2, "bakery.lp", "--objective", "max profit / (oven + 2)")]
    [InlineData(334.8 / 20.2, "bakery.mps", "--objective", "max PROFIT / (0.05 bread + 0.25 cake + 0.02 rolls + 2)")]
    public void ExampleIsSolvedFromAFileOrPackedOnStandardInput(double optimum, string name, params string[] flags)
    {
        byte[] packed = Utf8InputTests.Pack(File.ReadAllBytes(Example(name)));
        foreach (string file in (string[])[Example(name), "-"])
        {
            (int code, string output) = Run(packed, ["solve", file, "--json", .. flags]);
            Assert.Equal(0, code);
            Assert.Equal(optimum, (double)JsonNode.Parse(output)!["objective"]!, 1e-5);
        }
    }

    [Fact]
    public void RegionComesFromAModel()
    {
        (_, string output) =
            Run("variables t\nmin (cake + t) / oven s.t. t >= 1"u8, "convert", "-", "--region", Example("bakery.lp"));
        Problem problem = ProblemText.Parse(output);
        Assert.Equal(["bread", "cake", "rolls", "t"], problem.Variables.Select(variable => variable.Name));
        Assert.Equal(["flour", "oven", "orders"], problem.Constraints.Select(row => row.Name));
    }

    [Fact]
    public void FlagsShapeATable() => Assert.Equal(
        (0, "maximize min((x1 + 2) / (3 x1 + 4))\nsubject to\n  x1 >= -1\n"),
        Run("1 2 3 4"u8, "convert", "-", "--sense", "max", "--aggregate", "min", "--lower", "-1"));

    [Fact]
    public void CodePageIsNamed() => Assert.Equal(
        (0, "minimize (2 größe) / (1)\n"),
            Run(Encoding.Latin1.GetBytes("min 2 × größe"), "convert", "-", "--encoding", "cp1252"));

    [Fact]
    public void ConvertReplacesItsOutputOnlyWithAWholeProblem()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        string path = Path.Combine(folder.FullName, "signal.JSON.gz");
        Assert.Equal(0, Run("min x"u8, "convert", "-", path).Code);
        Assert.Equal(0, Run([], "convert", Example("signal.frac"), path).Code);
        Assert.Equal((2, 2), (Run("min ("u8, "convert", "-", path).Code, Run([], "convert", path, path).Code));
        Assert.Equal(Run([], "convert", Example("signal.frac")), Run([], "convert", path));
        Assert.Single(folder.GetFiles());
        folder.Delete(recursive: true);
    }

    [Theory]
    [InlineData(" \n", "the input is empty")]
    [InlineData("minimze x / y", "line 1, column 1")]
    [InlineData("min x / y\nend", "--input-format")]
    [InlineData("min x", "--objective is for an MPS or LP model", "--objective", "min x")]
    [InlineData("min x", "one for each of the 1 variables", "--lower", "0,5")]
    [InlineData("min x", "--subject-to: line 1, column 1: there is no variable", "--subject-to", "y >= 0")]
    [InlineData("min x", "--encoding takes", "--encoding", "klingon")]
    public void BadInputIsInvalid(string input, string cause, params string[] flags)
    {
        (int code, string output) = Run(Encoding.UTF8.GetBytes(input), ["solve", "-", "--json", .. flags]);
        Assert.Equal(2, code);
        Assert.Contains(cause, (string?)JsonNode.Parse(output)!["message"], StringComparison.Ordinal);
    }

    private static string Example(string name) => Path.Combine(AppContext.BaseDirectory, "examples", name);

    private static (int Code, string Output) Run(ReadOnlySpan<byte> input, params string[] arguments)
    {
        var output = new StringWriter();
        int code = CommandLine.Run(arguments, new Terminal(new MemoryStream(input.ToArray()), output, TextWriter.Null, default));
        return (code, output.ToString());
    }
}

using System.Text;
using FracKernel.Formats;

namespace FracKernel.Tests.Formats;

public class ProblemJsonTests
{
    private const string Ratio = """{"numerator": [1, 2], "denominator": [3, 4]}""";

    [Fact]
    public void EveryKeyIsReadInAnyOrder()
    {
        Problem problem = Parse("""
            {"constraints": [{"upper": 7, "name": "cap", "coefficients": [5, 6], "lower": null}],
             "ratios": [{"transform": "abs", "weight": -0.5, "denominator": {"affine": [0, 1, 2], "sqrt": false},
                 "numerator": [4, -1, 7]}],
             "variables": [{"name": "größe", "lower": 1, "integer": true}, {"upper": 2e3}],
             "aggregate": "max", "sense": "maximize", "name": "all", "version": 1}
            """);
        Assert.Equal(("all", Sense.Maximize, Aggregate.Max), (problem.Name, problem.Sense, problem.Aggregate));
        Assert.Equal([new Variable("größe", 1, IsInteger: true), new Variable("x2", Upper: 2000)], problem.Variables);
        Term term = problem.Ratios.Single();
        Assert.Equal((-0.5, Transform.Abs, 46, 3),
            (term.Weight, term.Transform, term.Numerator.At([10, 1]), term.Denominator.At([10, 1])));
        Constraint row = problem.Constraints.Single();
        Assert.Equal(("cap", double.NegativeInfinity, 7, 56), (row.Name, row.Lower, row.Upper, row.Form.At([10, 1])));
    }

    [Fact]
    public void VariablesLeftOutAreFree() => Assert.Equal([new Variable("x1")], Parse($$"""{"ratios": [{{Ratio}}]}""").Variables);

    [Theory]
    [InlineData("", "the input is empty")]
    [InlineData("[]", "expected an object, but found an array (line 1, column 1)")]
    [InlineData("{}", "ratios: there must be at least one")]
    [InlineData("{\n \"ratio\": []}", "unknown key \"ratio\"; the nearest known key is \"ratios\" (line 2, column 2)")]
    [InlineData("""{"ratios": [RATIO, {"wieght": 1}]}""",
        "ratios[1]: unknown key \"wieght\"; the nearest known key is \"weight\"")]
    [InlineData("""{"ratios": [{"numerator": [1, "2"]}]}""", "ratios[0].numerator[1]: expected a number, but found a string")]
    [InlineData("""{"ratios": [{"numerator": [1, 1e999]}]}""", "ratios[0].numerator[1]: the number is too large")]
    [InlineData("""{"ratios": [{"numerator": [1, 2]}]}""", "ratios[0]: \"denominator\" is missing")]
    [InlineData("""{"ratios": [RATIO], "variables": [{}, {}]}""", "ratios[0].numerator: expected 3 numbers")]
    [InlineData("""{"ratios": [RATIO], "constraints": [{"coefficients": [1, 2]}]}""",
        "constraints[0].coefficients: expected 1 number")]
    [InlineData("""{"sense": "up"}""", "sense: \"up\" is not one of minimize, maximize")]
    [InlineData("""{"name": "a", "name": "b"}""", "the key \"name\" is given twice")]
    [InlineData("{\"ratios\": [\nRATIO\n], \"sense\": 1}", "sense: expected a string, but found a number (line 3, column 13)")]
    [InlineData("{\"ratios\": [\nRATIO\n], ?}", "(line 3, column 4)")]
    [InlineData("""{"version": 2}""", "version: only version 1 is known")]
    [InlineData("""{"ratios": [RATIO""", "the text ends before the problem does")]
    [InlineData("{\"ratios\": [RATIO]}\n{}", "more follows the end of the problem")]
    public void FaultsNameTheCauseAndThePlace(string text, string message) => Assert.Contains(
        message, Assert.Throws<ProblemFormatException>(
            () => Parse(text.Replace("RATIO", Ratio, StringComparison.Ordinal))).Message, StringComparison.Ordinal);

    [Fact]
    public void ScannedRatiosReadAsTokensDo()
    {
        const string ratios = """
            [{"numerator": [1.5, -2e1, 0], "denominator": [3,4,5], "weight": -0.25, "transform": "abs"},
             {"numerator":[0,1,2],"denominator":[0.125,1,9],"transform":"square"}, {"numerator":[1,1,1],"denominator":[1,2,3]}]
            """;
        Assert.Equal(3, new PlainRatios(Encoding.UTF8.GetBytes(ratios[1..])).Scan().Length);
        for (int at = 1; at < ratios.Length; at++)
        {
            foreach (string put in (string[])["", " ", ",", "0", "-", ".", "e", "]", "}", "\"", ":"])
            {
                // A comment stops the scan.
                string changed = ratios[1..at] + put + ratios[(at + 1)..];
                Assert.Equal(Outcome("[/**/" + changed), Outcome("[    " + changed));
            }
        }

        static string Outcome(string list)
        {
            try
            {
                return ProblemJson.Format(Parse($$"""{"ratios": {{list}}, "name": "after"}"""));
            }
            catch (ProblemFormatException fault)
            {
                return fault.Message;
            }
        }
    }

    [Fact]
    public void LegacyCodePageIsRefusedAndNotMisread()
    {
        byte[] latin = Encoding.Latin1.GetBytes($$"""{"name": "café", "ratios": [{{Ratio}}]}""");
        Assert.Contains("save the file as UTF-8", Assert.Throws<ProblemFormatException>(() => ProblemJson.Parse(latin)).Message,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\r")]
    [InlineData("utf-32", "\r\n")]
    public void LinesReadTheSameInEveryEncoding(string name, string ending)
    {
        string longLine = string.Concat(Enumerable.Repeat("é𝑥", 30_000));
        Encoding encoding = Encoding.GetEncoding(name);
        byte[] text = encoding.GetBytes(string.Join(ending, "{a", " ", "", longLine, "last"));
        foreach (byte[] bytes in (byte[][])[text, [.. encoding.Preamble, .. text]])
        {
            var lines =
                Utf8Input.ReadLines(new MemoryStream(bytes)).Select(line => (line.Number, Encoding.UTF8.GetString(line.Text)));
            Assert.Equal([(1, "{a"), (4, longLine), (5, "last")], lines);
        }
    }

    private static Problem Parse(string text) => ProblemJson.Parse(Encoding.UTF8.GetBytes(text));
}

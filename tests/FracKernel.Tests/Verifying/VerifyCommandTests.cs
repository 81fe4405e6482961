using System.Text;
using System.Text.Json.Nodes;
using FracKernel.Formats;
using FracKernel.Tests.Output;

namespace FracKernel.Tests.Verifying;

public sealed class VerifyCommandTests : IDisposable
{
    private const string Best = """{"status": "optimal", "objective": 0.5, "bound": 0.5, "x": [0]}""";

    private readonly Folder folder = new();

    public VerifyCommandTests()
    {
        folder.Write("p.frac", "min (x + 1) / (x + 2) s.t. 0 <= x <= 2");
        folder.Write("p.jsonl", Folder.Problems(3) + "# a comment\nnot a problem\n");
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("p.csv", "num_x,num_const,den_x,den_const\n1,1,1,2\n", "--lower 0 --upper 5 --sense max")]
    [InlineData("p.lp", "Maximize\n gain: 2 x + y\nSubject To\n cap: x + y <= 4\nEnd\n", "--objective max(gain/(cap+1))")]
    [InlineData("open.frac", "min max(x / 1, 4 / x)", "--positive-denominators --gap 1e-3")]
    public void TakesWhatSolveTakes(string file, string text, string flags)
    {
        folder.Write(file, text);
        Assert.Equal(0, folder.Run($"solve @{file} {flags} -o @r.json").Code);
        (int code, string output, _) = folder.Run($"verify @{file} @r.json {flags} --json");
        JsonNode verdict = JsonNode.Parse(output)!;
        Assert.Equal((0, "passed"), (code, (string?)verdict["verdict"]));
        Assert.Equal((double)verdict["bound"]!, (double)verdict["proved_bound"]!, 1e-9);
    }

    [Theory]
    [InlineData(0, "optimal: passed", Best)]
    [InlineData(0, "0.5 is proved",
        "{\n\"solver\": {\"x\": [9]},\n\n\"status\": \"optimal\",\n\"x\": [\n0],\"objective\": 0.5, \"bound\": 0.5\n}")]
    [InlineData(0, "partial; not checked: status", """{"status": "invalid"}""")]
    [InlineData(5, "partial", """{"status": "invalid"}""", " --strict")]
    [InlineData(0, "passed", Best, " --strict")]
    [InlineData(3, "beats 0.75", """{"status": "optimal", "objective": 0.75, "bound": 0.75, "x": [2]}""")]
    [InlineData(3, "not optimal at a gap", """{"status": "optimal", "objective": 0.5, "bound": 0.499, "x": [0]}""")]
    [InlineData(0, "passed", """{"status": "optimal", "objective": 0.5, "bound": 0.499, "x": [0]}""", " --gap 0.01")]
    [InlineData(4, "time ran out", Best, " --time-limit 0")]
    [InlineData(2, "needs the key \"status\"", "{}")]
    [InlineData(2, "the input is empty", "")]
    [InlineData(2, "x[1]: expected a number, but found null (line 3", "{\n\n\"x\": [1, null]}")]
    [InlineData(2, "ends before the result does", """{"status": "optimal", "x": [1]""")]
    [InlineData(2, "is CSV", "item,name,status\n1,p,optimal\n")]
    public void ExitCodeFollowsTheVerdict(int expected, string words, string result, string flags = "")
    {
        (int code, string output, string error) = folder.Run("verify @p.frac -" + flags, result);
        Assert.Contains(words, output + error, StringComparison.Ordinal);
        Assert.Equal(expected, code);
    }

    [Fact]
    public void BatchIsPairedByStampOrInTurn()
    {
        string Verdicts(int expected, string results)
        {
            (int code, string output, _) = folder.Run("verify @p.jsonl - --json", results);
            Assert.Equal(expected, code);
            return string.Join(' ', output.Split('\n')[..^1].Select(line => JsonNode.Parse(line)!)
                .Select(verdict => $"{verdict["item"]}:{verdict["verdict"]}"));
        }

        string[] plain = folder.Run("batch @p.jsonl --json").Output.Split('\n');
        folder.Run("batch @p.jsonl -o @r.jsonl");
        string[] stamped = folder.Lines("r.jsonl");
        Assert.Equal("1:partial 2:partial 3:partial 4:passed", Verdicts(0, string.Join('\n', plain)));
        Assert.Equal("2:partial 4:passed", Verdicts(0, folder.Run("batch @p.jsonl --json --shard 2/2").Output));
        Assert.Equal("1:partial 2:failed 3:partial 4:failed", Verdicts(3, $"{stamped[0]}\n{stamped[2]}"));
        (plain[0], plain[1]) = (plain[1], plain[0]);
        Assert.Equal("1:invalid 2:invalid 3:partial 4:passed", Verdicts(2, string.Join('\n', plain)));
        Assert.Equal("3 partial, 1 passed; bounds proved: 0", folder.Run("verify @p.jsonl @r.jsonl").Output.Split('\n')[^2]);

        folder.Write("more.jsonl", string.Join('\n', [.. stamped, stamped[0]]));
        folder.AssertRefuses("verify @p.jsonl @more.jsonl", "line 5: this result has no problem");
        folder.AssertRefuses("verify @p.jsonl @r.jsonl --lower 0", "--lower is for one problem");
        folder.AssertRefuses("verify - -", "only one of");
    }

    [Fact]
    public void ResultSurvivesWritingAndReading()
    {
        string text = ResultJson.Format(new()
        {
            Name = "é\"",
            Status = Status.DenominatorVanishes,
            Objective = 0.1,
            Gap = 5e-324,
            X = [1.0 / 3, -1e300],
            Ray = [0, 1],
            Ratio = 2,
            Constraint = 0,
            Dual = new([1], [-0.5], []),
            Message = "a\nb",
            Nodes = 1L << 40,
            Seconds = 2,
        });
        Assert.Equal(text, ResultJson.Format(ResultJson.Parse(Encoding.UTF8.GetBytes(text))));
    }
}

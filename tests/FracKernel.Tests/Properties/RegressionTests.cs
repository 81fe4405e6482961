using System.Text;
using System.Text.Json.Nodes;
using FracKernel.Formats;

namespace FracKernel.Tests.Properties;

/// <summary>Problems on which a long run once found a fault, solved by every method that takes them.</summary>
public class RegressionTests
{
    private static readonly Dictionary<string, JsonNode> Known = File
        .ReadLines(Path.Combine(AppContext.BaseDirectory, "Properties", "regressions.jsonl"))
        .Select(line => JsonNode.Parse(line)!)
        .ToDictionary(line => (string)line["case"]!);

    public static TheoryData<string> Cases => [.. Known.Keys];

    [Theory]
    [MemberData(nameof(Cases))]
    public void EveryMethodGivesTheKnownAnswer(string name)
    {
        JsonNode known = Known[name];
        var plain = new Disguise(ProblemJson.Parse(Encoding.UTF8.GetBytes(known["problem"]!.ToJsonString())));
        Attempt[] attempts = [.. Enum.GetValues<Method>()
            .SelectMany(method => new Attempt[] { new(plain, method), new(plain, method) { AlwaysHighs = true } })
            .Select(attempt => attempt.Solve(nodes: 1000))
            .Where(attempt => !attempt.IsRefused)];
        Assert.NotEmpty(attempts);
        foreach (Attempt attempt in attempts)
        {
            string? fault = new Judge(size: 1, Hazard.None).FaultIn(attempt, best: null) ?? FaultIn(attempt, known);
            Assert.True(fault is null, $"{fault}\n{attempt}");
        }
    }

    [Theory]
    [InlineData("minimize (x + 1) / x\nsubject to\nx >= 1", Method.Bisection)]
    [InlineData("minimize (x + 1) / x + 1 / (x + 2)\nsubject to\nx >= 1", Method.OuterSpace)]
    [InlineData("minimize (x^2 + 2) / (x^2 + 1)\nsubject to\nx >= 1", Method.Auto)]
    public void ASearchThatIsStoppedFarAlongARayIsNotOptimal(string text, Method method)
    {
        Result Within(int nodes) => new Solver().Solve(ProblemText.Parse(text), new() { Method = method, NodeLimit = nodes });
        Assert.DoesNotContain(Enumerable.Range(1, 60), nodes => Within(nodes).Status == Status.Optimal);
    }

    [Fact]
    public void AValueThatIsStillFallingIsNotGivenAsTheBound()
    {
        var problem = ProblemText.Parse("minimize ((2x - y - 2)^2 + 1 + 0z) / (3x + 3)\nsubject to\nx >= 0\ny >= -2\nz >= -2");
        Result result = new Attempt(new(problem), Method.Auto).Solve(nodes: 1000).Result;
        Assert.Equal(Status.Unattained, result.Status);
        Assert.InRange(result.Bound, -1e-6, 0);
    }

    [Fact]
    public void EveryPowerOfTwoIsWrittenToTheLastBit()
    {
        double[] powers = [.. Enumerable.Range(-1074, 2098).Select(exponent => Math.ScaleB(1, exponent))];
        string problem = ProblemJson.Format(
            new Problem { Variables = [.. powers.Select((x, j) => new Variable($"x{j}", x))], Ratios = [new(default, default)] });
        string result = ResultJson.Format(new Result { Status = Status.Optimal, X = [.. powers] });
        Assert.Equal(powers, JsonNode.Parse(problem)!["variables"]!.AsArray().Select(variable => (double)variable!["lower"]!));
        Assert.Equal(powers, JsonNode.Parse(result)!["x"]!.AsArray().Select(x => (double)x!));
    }

    private static string? FaultIn(Attempt attempt, JsonNode known)
    {
        (Result result, int sign) = (attempt.Result, attempt.Problem.Sign());
        Status status = Enum.Parse<Status>((string)known["status"]!, ignoreCase: true);
        double optimum = (double?)known["optimum"] ?? double.NaN, gap = 1e-6 * (optimum == 0 ? 1 : Math.Abs(optimum));

        // The methods that converge linearly may run out of nodes.
        bool isExcused = result.Status == Status.Limit
            && (known["mayLimit"] is not null || attempt.Method is Method.Dinkelbach or Method.Dual);
        return !isExcused && result.Status != status ? "the status is wrong"
            : sign * (result.Bound - optimum) > gap || sign * (optimum - result.Objective) > gap ? "the optimum is not enclosed"
            : !isExcused && Math.Abs(result.Bound - optimum) > 10 * gap ? "the bound is loose"
            : null;
    }
}

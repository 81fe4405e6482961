using System.Text;
using System.Text.Json;
using FracKernel.Formats;

namespace FracKernel.Tests.Parametric;

/// <summary>Rows that limit a ratio, and coefficients by name, in the model and in JSON.</summary>
public class RatioRowTests
{
    private readonly Model model = new();
    private readonly ModelVariable x, y;

    public RatioRowTests() => (x, y) = (model.AddVariable("x", 0, 6), model.AddVariable("y", 0, 6));

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void EitherLimitBindsWhateverTheSignOfTheDenominator(int sign)
    {
        model.Add((sign * x / (sign * (y + 1))).Between(0.5, 2));
        foreach ((Sense sense, double value) in new[] { (Sense.Minimize, -2.5), (Sense.Maximize, 4) })
        {
            Problem problem = model.ToProblem(sense, x - y);
            Result result = Evidence.Solve(problem);
            Assert.Equal(value, result.Objective, 1e-9);
            Assert.Single(result.Dual!.Multipliers);
            Evidence.CheckDual(problem, result);
        }
    }

    [Fact]
    public void ASumTakesRatioRows()
    {
        model.Add((x / (y + 1)).EqualTo(2));
        Result result = Evidence.Solve(model.ToProblem(Sense.Minimize, 9 / (y + 1) + x / 2));
        Assert.Equal((Status.Optimal, 6), (result.Status, Math.Round(result.Objective, 5)));
    }

    [Fact]
    public void AnAbsoluteValueIsLimitedFromAboveOnly()
    {
        Ratio error = ((x - 3) / (y + 2)).Abs();
        model.Add(2 * error <= 0.5);
        Assert.Equal(1, Evidence.Solve(model.ToProblem(Sense.Minimize, x)).Objective, 1e-9);
        Assert.Throws<NotSupportedException>(() => error >= 1);
    }

    [Fact]
    public void AShareIsUndefinedAtTheOriginUntilARowExcludesIt()
    {
        model.Add(x / (x + y) <= 0.25);
        Result result = Evidence.Solve(model.ToProblem(Sense.Maximize, x));
        Assert.Equal((Status.DenominatorVanishes, 0, null), (result.Status, result.Constraint, result.Ratio));
        Assert.Equal([0, 0], result.X);
        model.Add(1 <= (y + 1) / (x + 2));
        Assert.Equal(2, Evidence.Solve(model.ToProblem(Sense.Maximize, x)).Objective, 1e-9);
    }

    [Fact]
    public void ADenominatorThatChangesSignVanishes()
    {
        model.Add(x + y <= 9);
        model.Add(y / (x - 2) >= 1);
        Result result = Evidence.Solve(model.ToProblem(Sense.Maximize, x));
        Assert.Equal((Status.DenominatorVanishes, 1, 2), (result.Status, result.Constraint, result.X[0]));
    }

    [Fact]
    public void NamesMayComeBeforeTheVariables()
    {
        Problem problem = Parse("""
            {"sense": "maximize",
             "ratios": [{"numerator": {"coefficients": {"b": 3, "a": 1}, "constant": 2}, "denominator": {"constant": 2}}],
             "constraints": [{"coefficients": {"a": 1, "b": 1}, "upper": 6},
                             {"numerator": {"coefficients": {"b": 1}}, "denominator": [1, 0, 0, 1], "upper": 0.75}],
             "variables": [{"name": "a", "lower": 0}, {"name": "unused"}, {"name": "b", "lower": 0}]}
            """);
        JsonElement result = JsonElement.Parse(ResultJson.Format(Evidence.Solve(problem)));
        Assert.Equal(7, result.GetProperty("objective").GetDouble(), 1e-9);
        Assert.Equal(2, result.GetProperty("dual").GetProperty("multipliers").GetArrayLength());
        Assert.Equal(["level", "value", "subgradient", "lower", "upper"],
            result.GetProperty("trace")[0].EnumerateObject().Select(key => key.Name));
    }

    [Theory]
    [InlineData("""{"coefficients": {"sped": 1}}""",
        "constraints[0].coefficients.sped: there is no such variable; the nearest name is \"speed\"")]
    [InlineData("""{"coefficients": {"speed": 1, "speed": 2}}""", "given twice")]
    [InlineData("""{"coefficients": {"twin": 1}}""", "several variables have this name")]
    [InlineData("""{"coefficients": {"speed": "1"}}""", "expected a number")]
    [InlineData("""{"numerator": [1, 0, 0, 0]}""", "constraints[0]: \"denominator\" is missing")]
    [InlineData("""{"numerator": [1, 0, 0, 0], "denominator": [1, 1]}""", "constraints[0].denominator: expected 4 numbers")]
    [InlineData("""{"coefficients": [1, 0, 0], "denominator": [1, 0, 0, 0]}""", "a row has either")]
    [InlineData("""{"numerator": {"affine": [1, 0, 0, 0], "constant": 1}}""", "neither may be given beside it")]
    public void ABadRowNamesItsCauseAndPlace(string row, string message) =>
        Assert.Contains(message, Assert.Throws<ProblemFormatException>(() => Parse($$"""
        {"variables": [{"name": "speed"}, {"name": "twin"}, {"name": "twin"}],
         "ratios": [{"numerator": [1, 0, 0, 0], "denominator": [0, 0, 0, 1]}], "constraints": [{{row}}]}
        """)).Message);

    private static Problem Parse(string json) => ProblemJson.Parse(Encoding.UTF8.GetBytes(json));
}

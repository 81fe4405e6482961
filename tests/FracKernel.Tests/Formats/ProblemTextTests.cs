using FracKernel.Formats;

namespace FracKernel.Tests.Formats;

public class ProblemTextTests
{
    [Fact]
    public void TextMeansWhatTheJsonDoes() => Assert.Equal(
        ProblemJson.Format(ProblemJson.Parse("""
            {"name": "a test", "sense": "maximize",
             "variables": [{"name": "b", "lower": 0, "upper": 5}, {"name": "a", "lower": 0, "upper": 1, "integer": true}],
             "ratios": [{"numerator": [1, 2, 7], "denominator": [3, 4, 9]},
                        {"numerator": [4, -1, 0], "denominator": [0, 1, 2], "weight": -0.5, "transform": "abs"},
                        {"numerator": {"quadratic": [[0, 2], [0, 1]]}, "denominator": {"affine": [1, 0, 1], "sqrt": true}},
                        {"numerator": [0, 0.001, 3], "denominator": [0, 0, 1]}],
             "constraints": [{"name": "cap", "coefficients": [5, 3], "upper": 9},
                             {"numerator": [1, 0, 0], "denominator": [1, 1, 1], "lower": 0.2, "upper": 0.5}]}
            """u8)),
        ProblemJson.Format(ProblemText.Parse("""
            name: a test  # and a comment
            maximize (b + 2a + 7) / (3b + 4a + 9) + 1e-3 a + 3
              - 0.5 abs((4b - a) / (a + 2)) +
              (2 b a + a^2) / sqrt(b + 1)
            subject to
              cap: 6b + 3a + 1 <= 10 + b
              0.2 <= b / (b + a + 1) <= 0.5
              0 <= b <= 5
            binary a
            """)));

    [Theory]
    [InlineData("MINIMISE: (2*x − y)÷(x+1)\r\nSubject To:\r\nx + y ≤ 4\r\nx ≥ 0\r\ny ≥ 0\r\nEnd")]
    [InlineData("min z = (2×x - y) / (1 + x) s.t. x <= 4 - y, x, y >= 0")]
    [InlineData("Min cost:\n [2 x - y]\n / (x + 1)\nst\n x +\n y\n <= 4; 0 <= x, y <= inf")]
    [InlineData("min (x - y + x) * (x + 1)^-1 such that 4 >= x + y and x >= 0 and 0 =< y")]
    [InlineData("min (4x - 2y) / 2 / (x + 1)\ns.t. x <= 4\n  - y\nbounds\n x >= 0\n y >= 0")]
    [InlineData("min (1/2 (4x) - 'y') / (\"x\" + 1)\ns.t. x\n + y <= 2^2\n x >= -1\n x >= 0, y >= 0")]
    public void WaysOfTypingAgree(string text) => Assert.Equal(
        "minimize (2 x - y) / (x + 1)\nsubject to\n  x + y <= 4\n  x >= 0\n  y >= 0\n",
        ProblemText.Format(ProblemText.Parse(text)));

    [Theory]
    [InlineData("min x/y + 2", "minimize (x + 2 y) / (y)")]
    [InlineData("min -x^2", "minimize -((x) / (1))^2")]
    [InlineData("min (x + 1)^2 / (2y)²", "minimize ((x + 1) / (2 y))^2")]
    [InlineData("min (x - y)**2 / (x + 1)", "minimize (x^2 - x*y - y*x + y^2) / (x + 1)")]
    [InlineData("min x^2 + x y + 1", "minimize (x^2 + x*y + 1) / (1)")]
    [InlineData("min 2|x - 1| + |-3 (x/y)|", "minimize 2 abs((x - 1) / (1)) + 3 abs((x) / (y))")]
    [InlineData("min |x| / (y - 1) s.t. y <= 0", "minimize -abs((x) / (y - 1)) subject to y <= 0")]
    [InlineData("min sqrt(4 (x/y))", "minimize sqrt(4 x) / sqrt(y)")]
    [InlineData("max 1 - max(x/y, max(y, 2))", "maximize min((-x + y) / (y), (-y + 1) / (1), (0 x - 1) / (1))")]
    [InlineData("min x s.t. x <= 3\n-x + y <= 4", "minimize (x) / (1) subject to -x + y <= 4 x <= 3")]
    [InlineData("min x s.t. 0 <= x, x + y <= 4", "minimize (x) / (1) subject to x + y <= 4 x >= 0")]
    [InlineData("min x s.t. 0 <= x <= y <= 4", "minimize (x) / (1) subject to x - y <= 0 x >= 0 y <= 4")]
    [InlineData("min x s.t. 5 >= 2|x - 1| + 1", "minimize (x) / (1) subject to -2 <= 2 x <= 6")]
    [InlineData("min x s.t. max(x, 1/x) <= 2", "minimize (x) / (1) subject to 1 x <= 2 (1) / (x) <= 2")]
    [InlineData("min 3 / (x + 1)^2 + 2 / |y|", "minimize 3 ((1) / (x + 1))^2 + 2 abs((1) / (y))")]
    [InlineData("min t s.t. t >= |x - 1|", "minimize (t) / (1) subject to t - x >= -1 t + x >= 1")]
    [InlineData("min t s.t. max(x, 2) <= t", "minimize (t) / (1) subject to -t + x <= 0 -t <= -2")]
    [InlineData("min x[1,2] s.t. x[1,2] >= 0 integer", "minimize (x[1,2]) / (1) subject to x[1,2] >= 0 integer x[1,2]")]
    public void ExpressionsBecomeTerms(string text, string expected) => Assert.Equal(
        expected,
        string.Join(' ', ProblemText.Format(ProblemText.Parse(text)).Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)));

    [Fact]
    public void ErrorShowsItsPlace() => Assert.Equal(
        "line 3, column 8: expected a number, a variable or \"(\", but found \"<=\"\n    6x + <= 10\n         ^",
        Refusal("min x\r\nsubject to\r\n  6x + <= 10\r\n"));

    [Theory]
    [InlineData("", "expected \"minimize\" or \"maximize\", but the text ends")]
    [InlineData("min (x + 1 / y\ns.t. x >= 0", "column 5: expected a \")\"")]
    [InlineData("min 1/2x", "two ways")]
    [InlineData("min 1/(x + 1)(x + 2)", "two ways")]
    [InlineData("min 2,5x", "decimal point")]
    [InlineData("min log(x)", "one of the functions")]
    [InlineData("min x^3", "expected a power")]
    [InlineData("min x x x", "degree of 2")]
    [InlineData("min x / 0", "divides by zero")]
    [InlineData("min 1 / (1 + 1/x)", "cannot hold a ratio")]
    [InlineData("min |x| / y", "expected abs(f / g)")]
    [InlineData("min max(x, y) + 1/x", "cannot be added")]
    [InlineData("min NaN x", "finite number")]
    [InlineData("min 1e309 x", "too large")]
    [InlineData("min 1e308 x + 1e308 x", "too large")]
    [InlineData("min x s.t. x <= 1e308 * 10", "too large")]
    [InlineData("min x s.t. x - 1e308 <= 1e308", "too large")]
    [InlineData("min x s.t. x >= inf", "only as an upper limit")]
    [InlineData("min x s.t. x > 0", "expected >=")]
    [InlineData("min x s.t. x y <= 1", "expected a linear constraint")]
    [InlineData("min x s.t. |x| >= 1", "only from above")]
    [InlineData("min x s.t. |x| >= y", "only from above")]
    [InlineData("min x s.t. x >= 0 y >= 0", "between two constraints")]
    [InlineData("min x s.t. max(x, y) >= 1", "only from above")]
    [InlineData("min x s.t. 1 <= x >= 0", "the same way")]
    [InlineData("min x s.t. x + y\nx >= 0", "line 1, column 17: expected <=, >= or =")]
    [InlineData("min x\n-x <= 3", "\"subject to\"")]
    [InlineData("min x s.t.\n0 <= x\n+ y <= 5", "may continue")]
    [InlineData("min x s.t.\nx <= 9\n- x + y\n+ z <= 5", "may continue")]
    [InlineData("max z = x s.t. z <= 4", "name of the objective")]
    [InlineData("min chairs\ninteger chair", "the nearest name is \"chairs\"")]
    [InlineData("min 2 + bin", "needs quotes")]
    [InlineData("min gr\uFFFDn", "--encoding")]
    public void FaultsAreNamed(string text, string cause) => Assert.Contains(cause, Refusal(text), StringComparison.Ordinal);

    [Theory]
    [InlineData("(")]
    [InlineData("abs(")]
    [InlineData("max(1, ")]
    [InlineData("2^")]
    [InlineData("-|")]
    public void DeepNestingIsRefusedBriefly(string opening)
    {
        string message = Refusal($"min {string.Concat(Enumerable.Repeat(opening, 100_000))}x");
        Assert.Contains("nested 100 deep", message, StringComparison.Ordinal);
        Assert.InRange(message.Length, 0, 300);
    }

    private static string Refusal(string text) => Assert.Throws<ProblemFormatException>(() => ProblemText.Parse(text)).Message;
}

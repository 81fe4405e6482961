using FracKernel.Formats;
using FracKernel.Tests.Support;

namespace FracKernel.Tests.Formats;

/// <summary>A random expression may be refused, but if it is read, the problem must have its value.</summary>
public class MeaningTests
{
    [Fact]
    public void ObjectiveHasTheValueOfItsText() => Check((text, value, x, _) =>
    {
        Problem problem = ProblemText.Parse($"variables x, y; min {text} s.t. x, y >= 0");
        double[] terms = [.. problem.Ratios.Select(term => At(term, x))];
        double read = problem.Aggregate switch { Aggregate.Max => terms.Max(), Aggregate.Min => terms.Min(), _ => terms.Sum() };

        // The root of a ratio of two negative forms is left for the solver to refuse.
        Assert.True(terms.Any(double.IsNaN) || Math.Abs(read - value) <= 1e-8 * (1 + Math.Abs(value)), text);
    });

    [Fact]
    public void RowsHoldWhereTheirTextDoes() => Check((text, value, x, random) =>
    {
        (string side, double limit) = random.Next(2) == 0 ? ("1.3", 1.3) : ("y - 0.7", x[1] - 0.7);
        bool atMost = random.Next(2) == 0;
        Problem problem = ProblemText.Parse($"variables x, y; min x s.t. 1 ({text}) {(atMost ? "<=" : ">=")} {side}");
        bool holds = problem.Constraints.All(row =>
            row.Form.At(x) / (row.Denominator?.At(x) ?? 1) is var level && row.Lower <= level && level <= row.Upper);
        Assert.True(holds == (atMost ? value <= limit : value >= limit), text);
    });

    private static void Check(Action<string, double, double[], Random> property)
    {
        int accepted = 0;
        Seeded.Check(2000, random =>
        {
            double[] x = [0.1 + (3 * random.NextDouble()), 0.1 + (3 * random.NextDouble())];
            (string text, double value) = Expression(random, x, random.Next(1, 5));
            Exception? error = Math.Abs(value) < 1e6 ? Record.Exception(() => property(text, value, x, random)) : null;
            Assert.True(error is null or ProblemFormatException, error?.ToString());
            accepted += error is null && Math.Abs(value) < 1e6 ? 1 : 0;
        });
        Assert.True(accepted > 300, $"only {accepted} were read");
    }

    private static (string Text, double Value) Expression(Random random, double[] x, int depth)
    {
        (string, double) Pick(params (string, double)[] options) => options[random.Next(options.Length)];
        if (depth == 0)
            return Pick(("x", x[0]), ("y", x[1]), ("2", 2), ("2y - x", (2 * x[1]) - x[0]), ("x/y", x[0] / x[1]));
        (string a, double u) = Expression(random, x, random.Next(depth));
        (string b, double v) = Expression(random, x, depth - 1);
        return Pick(
            ($"{a} + {b}", u + v), ($"{a} - ({b})", u - v), ($"({a})({b})", u * v), ($"({a}) / ({b})", u / v),
            ($"({b}) / ({a})", v / u), ($"|{b}|", Math.Abs(v)), ($"-({b})^2", -v * v), ($"sqrt({b})", Math.Sqrt(v)),
            ($"max({a}, {b})", Math.Max(u, v)), ($"min({a}, {b})", Math.Min(u, v)), ($"({b})^-1", 1 / v), ($"-3({b})", -3 * v));
    }

    private static double At(Term term, double[] x)
    {
        double Part(LinearForm form, Curvature? curve)
        {
            double inside = form.At(x) + (curve?.Matrix.ToArray() ?? []).Select((entry, k) => entry * x[k / 2] * x[k % 2]).Sum();
            return curve is { UnderRoot: true } ? Math.Sqrt(inside) : inside;
        }

        double ratio = Part(term.Numerator, term.NumeratorCurvature) / Part(term.Denominator, term.DenominatorCurvature);
        return term.Weight
            * term.Transform switch { Transform.Abs => Math.Abs(ratio), Transform.Square => ratio * ratio, _ => ratio };
    }
}

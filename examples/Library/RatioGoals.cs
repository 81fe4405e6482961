using static System.FormattableString;

namespace FracKernel.Examples;

/// <summary>Model 8 of Frenk and Schaible's survey: the balance sheet whose ratios come nearest to their goals.</summary>
public static class RatioGoals
{
    /// <summary>Prints the largest miss, and each ratio beside its goal.</summary>
    public static Result Run(TextWriter output)
    {
        var model = new Model("goals");
        var cash = model.AddVariable("cash", 5, 60);
        var plant = model.AddVariable("plant", 70, 120);
        var debt = model.AddVariable("debt", 10, 80);
        var equity = model.AddVariable("equity", 40, 60);
        model.Add((cash + plant).EqualTo(debt + equity));

        (string Name, LinearExpression Top, LinearExpression Bottom, double Goal)[] goals =
        [
            ("cash to debt", cash, debt, 0.5),
            ("debt to equity", debt, equity, 0.4),
            ("plant to assets", plant, cash + plant, 0.8),
        ];

        // f / g - goal is the ratio (f - goal g) / g.
        IEnumerable<Ratio> misses = goals.Select(ratio => ((ratio.Top - ratio.Goal * ratio.Bottom) / ratio.Bottom).Abs());
        Result result = model.Minimize(Objective.Max(misses));

        output.WriteLine(Invariant($"{result.Status}: no ratio misses its goal by more than {result.Objective:F5}"));
        foreach ((string name, LinearExpression top, LinearExpression bottom, double goal) in goals)
            output.WriteLine(Invariant($"{name}: {top.ValueIn(result) / bottom.ValueIn(result):F3}, goal {goal}"));
        return result;
    }
}

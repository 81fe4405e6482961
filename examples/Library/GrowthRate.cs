using static System.FormattableString;

namespace FracKernel.Examples;

/// <summary>Von Neumann's expanding economy: run the processes so that the slowest-growing good grows fastest.</summary>
public static class GrowthRate
{
    /// <summary>Prints the growth factor, the mix of processes and the prices that prove it.</summary>
    public static Result Run(TextWriter output)
    {
        var model = new Model("growth");
        var farm = model.AddVariable("farm", lower: 0);
        var forge = model.AddVariable("forge", lower: 0);
        var mine = model.AddVariable("mine", lower: 0);
        model.Add((farm + forge + mine).EqualTo(1));

        // For each good: what a period makes of it, over what the period uses up.
        Ratio grain = 9 * farm / (2 * farm + 2 * forge + 3 * mine);
        Ratio tools = 6 * forge / (farm + forge + 2 * mine);
        Ratio ore = 8 * mine / (farm + 4 * forge + mine);
        Result result = model.Maximize(Objective.Min(grain, tools, ore));

        output.WriteLine(Invariant($"{result.Status}: the economy can grow by a factor of {result.Objective:F5} a period"));
        output.WriteLine(Invariant($"farm {result.X[0]:F3}, forge {result.X[1]:F3}, mine {result.X[2]:F3}"));

        // At these prices no process returns more than that factor on its costs.
        if (result.Dual?.Weights is [var first, var second, var third])
            output.WriteLine(Invariant($"prices: grain {first:F3}, tools {second:F3}, ore {third:F3}"));
        return result;
    }
}

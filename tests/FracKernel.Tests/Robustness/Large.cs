namespace FracKernel.Tests.Robustness;

/// <summary>Problems whose size is the point.</summary>
internal static class Large
{
    /// <summary>Above 24 variables, it goes to HiGHS.</summary>
    public static Problem Knapsack(int variables, int rows)
    {
        var random = new Random(1);
        LinearForm Form(double least, double most, double constant) =>
            new(Enumerable.Range(0, variables).Select(_ => double.Lerp(least, most, random.NextDouble())).ToArray(), constant);
        return new()
        {
            Sense = Sense.Maximize,
            Variables = [.. Enumerable.Range(0, variables).Select(j => new Variable($"x{j}", 0, 1, IsInteger: true))],
            Ratios = [new(Form(1, 2, 0), Form(0, 0.001, 5))],
            Constraints = [.. Enumerable.Range(0, rows).Select(_ => new Constraint(Form(0, 1, 0), Upper: variables / 8.0))],
        };
    }

    /// <summary>One ratio and one row for each variable, each of which holds only that variable.</summary>
    public static Problem Diagonal(int variables, int free)
    {
        static LinearForm Form(int j, double constant) => new([j], (double[])[1], constant);
        IEnumerable<int> all = Enumerable.Range(0, variables);
        return new()
        {
            Variables = [.. all.Select(j => new Variable($"x{j}", 0, j < free ? 1 : 0))],
            Ratios = [.. all.Select(j => new Term(Form(j, 1), Form(j, 2)))],
            Constraints = [.. all.Select(j => new Constraint(Form(j, 0), Upper: 1))],
        };
    }
}

/// <summary>Cancels at the first report with so many nodes, and notes how many there were.</summary>
internal sealed class Canceller(CancellationTokenSource source, long afterNodes) : IProgress<SolveProgress>
{
    public long? Nodes { get; private set; }

    public void Report(SolveProgress value)
    {
        if (value.Nodes < afterNodes)
            return;
        Nodes ??= value.Nodes;
        source.Cancel();
    }
}

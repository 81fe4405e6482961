namespace FracKernel.Native;

/// <summary>Turns the caller's arrays into what the solvers take.</summary>
internal static class ArrayProblem
{
    /// <summary>Why the lengths do not agree, or null if they do.</summary>
    public static string? FaultInLengths(in CProblem problem)
    {
        nuint n = problem.Lower.Length;
        if (n == 0)
            return "lower is empty: there must be at least one variable";
        if (problem.Numerators.Length == 0 || problem.Numerators.Length % (n + 1) != 0)
            return $"numerators has length {problem.Numerators.Length}, not {n + 1} for each of one or more ratios";
        if (problem.Rows.Length % n != 0)
            return $"rows has length {problem.Rows.Length}, not {n} for each row";
        if (problem is { Rows.Length: > 0, RowLower.Length: 0, RowUpper.Length: 0 })
            return "rows needs row_lower, row_upper or both";
        (nuint ratios, nuint rows) = (problem.Numerators.Length / (n + 1), problem.Rows.Length / n);
        return Required("upper", problem.Upper.Length, n)
            ?? Required("denominators", problem.Denominators.Length, problem.Numerators.Length)
            ?? Optional("weights", problem.Weights.Length, ratios)
            ?? Optional("transforms", problem.Transforms.Length, ratios)
            ?? Optional("row_lower", problem.RowLower.Length, rows)
            ?? Optional("row_upper", problem.RowUpper.Length, rows)
            ?? Optional("integer", problem.Integer.Length, n);
    }

    /// <summary>A continuous sum, as a view of the arrays.</summary>
    public static SumProblem View(in CProblem problem) => new()
    {
        Sense = problem.Sense,
        Lower = problem.Lower.Span,
        Upper = problem.Upper.Span,
        Numerators = problem.Numerators.Span,
        Denominators = problem.Denominators.Span,
        Weights = problem.Weights.Span,
        Transforms = problem.Transforms.Span,
        Rows = problem.Rows.Span,
        RowLower = problem.RowLower.Span,
        RowUpper = problem.RowUpper.Span,
    };

    /// <summary>Any problem, as a copy: a <see cref="Solver"/> may refer to it after the call.</summary>
    public static Problem Copy(CProblem problem)
    {
        int n = problem.Lower.Span.Length;
        double[] numerators = [.. problem.Numerators.Span], denominators = [.. problem.Denominators.Span];
        double[] rows = [.. problem.Rows.Span];
        LinearForm Form(double[] forms, int i) => new(forms.AsMemory(i * (n + 1), n), forms[i * (n + 1) + n]);
        Variable VariableAt(int j) =>
            new($"x{j + 1}", problem.Lower.Span[j], problem.Upper.Span[j], At(problem.Integer, j, 0) != 0);
        Term TermAt(int i) => new(
            Form(numerators, i), Form(denominators, i), At(problem.Weights, i, 1), At(problem.Transforms, i, Transform.Identity));
        Constraint RowAt(int k) => new(
            new LinearForm(rows.AsMemory(k * n, n), 0),
            At(problem.RowLower, k, double.NegativeInfinity),
            At(problem.RowUpper, k, double.PositiveInfinity));

        return new Problem
        {
            Sense = problem.Sense,
            Aggregate = problem.Aggregate,
            Variables = [.. Enumerable.Range(0, n).Select(VariableAt)],
            Ratios = [.. Enumerable.Range(0, numerators.Length / (n + 1)).Select(TermAt)],
            Constraints = [.. Enumerable.Range(0, rows.Length / n).Select(RowAt)],
        };
    }

    private static T At<T>(CArray<T> optional, int index, T usual)
        where T : unmanaged => optional.Length == 0 ? usual : optional.Span[index];

    private static string? Required(string name, nuint length, nuint expected) =>
        length == expected ? null : $"{name} has length {length}, not {expected}";

    private static string? Optional(string name, nuint length, nuint expected) =>
        length == 0 ? null : Required(name, length, expected);
}

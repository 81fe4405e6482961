namespace FracKernel.Applications.Verification;

/// <summary>A problem whose doubles are taken as the exact numbers that they are.</summary>
internal sealed class ExactProblem
{
    /// <exception cref="ArgumentException">The problem is malformed.</exception>
    public ExactProblem(Problem problem, bool isOpen)
    {
        if (problem.Variables.IsDefaultOrEmpty || problem.Ratios.IsDefaultOrEmpty || problem.Constraints.IsDefault)
            throw new ArgumentException("a problem needs a variable, a ratio and a list of constraints");
        (Variables, Aggregate, IsOpen) = ([.. problem.Variables], problem.Aggregate, isOpen);
        Direction = problem.Sense == Sense.Maximize ? -1 : 1;
        Terms = [.. problem.Ratios.Select(term => ExactTerm.Of(term, Variables.Length))];
        Rows = [.. problem.Constraints.Select(row => ExactRow.Of(row, Variables.Length))];
        Bounds = [.. Variables.Select(ExactRow.Of)];
        if (!Bounds.Concat(Rows).All(row => row is { Lower: < double.PositiveInfinity, Upper: > double.NegativeInfinity }))
            throw new ArgumentException("a limit is NaN, or infinite on the wrong side");
    }

    public Variable[] Variables { get; }

    public ExactTerm[] Terms { get; }

    public ExactRow[] Rows { get; }

    /// <summary>Each variable's bounds, as a row.</summary>
    public ExactRow[] Bounds { get; }

    public Aggregate Aggregate { get; }

    /// <summary>The factor that makes the problem a minimisation: 1 or -1.</summary>
    public int Direction { get; }

    /// <summary>Whether the region is only the points where every denominator of the objective is positive.</summary>
    public bool IsOpen { get; }

    public bool HasIntegers => Variables.Any(variable => variable.IsInteger);

    public bool IsLinear => Terms.All(term => term.IsLinear);

    public bool IsSum => Terms.Length > 1 && Aggregate == Aggregate.Sum;

    /// <summary>Whether the objective is its worst term: one ratio, a min-max or a max-min.</summary>
    public bool TakesWorst => Terms.Length == 1 || Aggregate == (Direction > 0 ? Aggregate.Max : Aggregate.Min);

    /// <summary>The bounds and then the rows, each with the place that messages give it.</summary>
    public IEnumerable<(ExactRow Row, string Place)> Limits => Bounds.Select((row, j) => (row, $"the bounds of {NameOf(j)}"))
        .Concat(Rows.Select((row, k) => (row, $"constraints[{k}]")));

    public string NameOf(int variable) => Variables[variable].Name ?? $"x{variable + 1}";

    public Rational Combine(IEnumerable<Rational> terms) =>
        Aggregate == Aggregate.Sum ? Rational.Sum(terms) : Aggregate == Aggregate.Max ? terms.Max() : terms.Min();

    /// <summary>The objective, at a point where no denominator is zero.</summary>
    public Rational ValueAt(Rational[] x) =>
        Combine(Terms.Select(term => term.From(term.Numerator.At(x), term.Denominator.At(x))));

    /// <summary>What stands in for an objective near zero: 1, or the sum of the terms' sizes at x if that is less.</summary>
    public Rational FloorAt(Rational[] x)
    {
        Rational sum = 0;
        foreach (ExactTerm term in Terms.TakeWhile(_ => sum < 1))
        {
            Rational below = term.Denominator.At(x).Abs();
            sum += below.Sign == 0 ? 1 : term.From(term.Numerator.SizeAt(x), below).Abs();
        }

        return Rational.Min(sum, 1);
    }
}

using FracKernel.Parametric;

namespace FracKernel.Nonlinear;

/// <summary>What is minimised: the sum, the largest or the least of some terms.</summary>
internal sealed class Goal(Fraction[] terms, Aggregate aggregate = Aggregate.Sum)
{
    private const double Cancelled = 1e-11;

    public Fraction[] Terms => terms;

    public Aggregate Aggregate { get; } = terms.Length == 1 ? Aggregate.Sum : aggregate;

    /// <summary>Goals without a least of several terms, the best of whose optima is this one's.</summary>
    public IEnumerable<Goal> Alternatives => Aggregate == Aggregate.Min ? terms.Select(term => new Goal([term])) : [this];

    /// <summary>The objective of a problem, negated if it is maximised.</summary>
    public static Goal Of(Problem problem)
    {
        (int n, int sense) = (problem.Variables.Length, NormalForm.SenseOf(problem));
        var terms = new Fraction[problem.Ratios.Length];
        for (int i = 0; i < terms.Length; i++)
        {
            Term term = problem.Ratios[i];
            terms[i] = new Fraction(
                Form.Of(term.Numerator, term.NumeratorCurvature, n),
                Form.Of(term.Denominator, term.DenominatorCurvature, n),
                sense * term.Weight,
                term.Transform);
        }

        bool isLargest = problem.Aggregate == Aggregate.Max == sense > 0;
        return new Goal(terms, problem.Aggregate == Aggregate.Sum ? Aggregate.Sum : isLargest ? Aggregate.Max : Aggregate.Min);
    }

    /// <summary>The value, and the absolute sum of the terms that make it.</summary>
    public (double Value, double Size) At(ReadOnlySpan<double> x)
    {
        double value = terms[0].At(x), size = Math.Abs(value);
        foreach (Fraction term in terms.AsSpan(1))
        {
            double next = term.At(x);
            value = Aggregate == Aggregate.Sum ? value + next
                : Aggregate == Aggregate.Max ? Math.Max(value, next)
                : Math.Min(value, next);
            size += Math.Abs(next);
        }

        return (value, Aggregate == Aggregate.Sum ? size : Math.Abs(value));
    }

    /// <summary>The most that the value changes, to first order, with steps of these sizes in the variables.</summary>
    public double Sensitivity(double[] x, double[] steps) =>
        Aggregate == Aggregate.Sum ? terms.Sum(term => term.Sensitivity(x, steps))
        : terms.MaxBy(term => Aggregate == Aggregate.Max ? term.At(x) : -term.At(x))!.Sensitivity(x, steps);

    /// <summary>Whether the value at x + t ray falls without limit as t grows.</summary>
    public bool FallsForever(double[] x, double[] ray)
    {
        static bool Falls((double Coefficient, double Degree) term) => term.Degree > 0 && term.Coefficient < 0;
        (double Coefficient, double Degree)[] leading = Array.ConvertAll(terms, term => term.Along(x, ray));
        if (Aggregate != Aggregate.Sum)
            return Aggregate == Aggregate.Max ? leading.All(Falls) : leading.Any(Falls);
        double degree = leading.Max(term => term.Degree);
        double[] fastest = [.. leading.Where(term => term.Degree == degree).Select(term => term.Coefficient)];
        return degree > 0 && fastest.Sum() < -Cancelled * fastest.Sum(Math.Abs);
    }
}

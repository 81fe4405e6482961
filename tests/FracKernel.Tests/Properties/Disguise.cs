using FracKernel.Tests.Support;

namespace FracKernel.Tests.Properties;

/// <summary>
/// A problem written another way: reordered, with each variable, ratio and row and the objective in units from 1e-9 to 1e9, about
/// another origin, and with both halves of some ratios negated. Its variable k is unit (x + shift) for x[order[k]].
/// </summary>
internal sealed class Disguise
{
    // The solvers take the last few bits of a number to be rounding, so a faithful copy leaves them unused.
    private const int FaithfulBits = 44, AllBits = 52;
    private readonly Random random;
    private readonly int[] order;
    private readonly double[] units, shifts;

    /// <summary>The problem as it is.</summary>
    public Disguise(Problem problem)
    {
        (Problem, random, order) = (problem, new Random(0), [.. Enumerable.Range(0, problem.Variables.Length)]);
        (units, shifts) = ([.. order.Select(_ => 1.0)], new double[order.Length]);
    }

    /// <summary>Each change is made half of the time.</summary>
    public Disguise(Problem problem, Random random)
        : this(problem)
    {
        (this.random, IsFaithful) = (random, random.Next(4) > 0);
        (Func<double> variableUnit, Func<double> termUnit, Func<double> rowUnit) = (Units(), Units(), Units());
        random.Shuffle(order);
        units = [.. problem.Variables.Select(variable => variable.IsInteger ? 1 : variableUnit())];
        int reach = random.Next(2) == 0 ? 0 : 1 << random.Next(1, 31);
        do
        {
            shifts = [.. units.Select(_ => random.Next(3) == 0 ? 0.0 : random.Next(-reach, reach))];
            reach /= 16;
        }
        while (shifts.Any(shift => shift != 0) && !CanShiftExactly(problem));

        Worth = Units()();
        Problem = problem with
        {
            Variables = [.. order.Select(j => problem.Variables[j] with
            {
                Lower = units[j] * (problem.Variables[j].Lower + shifts[j]),
                Upper = units[j] * (problem.Variables[j].Upper + shifts[j]),
            })],
            Ratios = [.. Shuffled(problem.Ratios.Select(term => Move(term, termUnit())))],
            Constraints = [.. Shuffled(problem.Constraints.Select(row => Move(row, rowUnit())))],
        };
    }

    public Problem Problem { get; }

    /// <summary>What the objective has been multiplied by.</summary>
    public double Worth { get; } = 1;

    /// <summary>
    /// Whether this is exactly the same problem: units are powers of two, and the origin moves no further than the digits allow.
    /// Otherwise it is a nearby one, whose answer may differ, and which is judged only on its own numbers.
    /// </summary>
    public bool IsFaithful { get; } = true;

    /// <summary>Whether a free variable has moved, so that no bound marks where the region's centre went.</summary>
    public bool HidesCentre => order.Index().Any(place =>
        shifts[place.Item] != 0
        && Problem.Variables[place.Index] is { Lower: double.NegativeInfinity, Upper: double.PositiveInfinity });

    public double[] FromOriginal(double[] x) => [.. order.Select(j => units[j] * (x[j] + shifts[j]))];

    public double[] ToOriginal(IReadOnlyList<double> x) => [.. units.Select((unit, j) => x[order.IndexOf(j)] / unit - shifts[j])];

    private bool Fits(Rational value) => (value - value.Rounded(IsFaithful ? FaithfulBits : AllBits)).Sign == 0;

    private Func<double> Units() => random.Next(2) == 0 ? () => 1
        : !IsFaithful ? () => Math.Pow(10, 18 * random.NextDouble() - 9)
        : () => Math.ScaleB(1, random.Next(-30, 31));

    private T[] Shuffled<T>(IEnumerable<T> items)
    {
        T[] array = [.. items];
        random.Shuffle(array);
        return array;
    }

    /// <summary>Whether every new number fits, even when added to the products that cancel in it.</summary>
    private bool CanShiftExactly(Problem problem)
    {
        double[] sizes = Array.ConvertAll(shifts, Math.Abs);
        bool FitsBeside(Rational value, LinearForm form, Curvature? curvature = null) => Fits(value.Abs() + Math.Ceiling(
            Exact.SizeOf(form, sizes) + (curvature?.Matrix.ToArray().Sum(Math.Abs) ?? 0) * sizes.Max() * sizes.Max()));
        bool Holds(LinearForm form, Curvature? curvature) =>
            Shifted(form, curvature).All(value => FitsBeside(value, form, curvature));
        return problem.Ratios.All(term =>
                Holds(term.Numerator, term.NumeratorCurvature) && Holds(term.Denominator, term.DenominatorCurvature))
            && problem.Constraints.All(row => new[] { row.Lower, row.Upper }.Where(double.IsFinite)
                .All(limit => FitsBeside(limit - Shifted(row.Form, null)[^1], row.Form)));
    }

    /// <summary>The slopes and then the constant of a form, or of its radicand, about the new origin.</summary>
    private Rational[] Shifted(LinearForm form, Curvature? curvature)
    {
        int n = order.Length;
        Rational[] slopes = [.. form.Coefficients.ToArray().Select(slope => (Rational)slope)];
        for (int place = 0; place < curvature?.Matrix.Length; place++)
        {
            Rational entry = curvature.Matrix.Span[place];
            slopes[place / n] -= entry * shifts[place % n];
            slopes[place % n] -= entry * shifts[place / n];
        }

        return [.. slopes, Exact.Radicand(form, curvature, [.. shifts.Select(shift => (Rational)(-shift))])];
    }

    private (LinearForm, Curvature?) Move(LinearForm form, Curvature? curvature, double factor)
    {
        factor *= curvature?.UnderRoot == true ? factor : 1;
        double[] shifted = Array.ConvertAll(Shifted(form, curvature), entry => factor * entry.ToDouble());
        double Entry(int j, int k) => factor * curvature!.Matrix.Span[j * order.Length + k] / units[j] / units[k];
        double[] matrix = curvature is { Matrix.IsEmpty: false } ? [.. order.SelectMany(_ => order, Entry)] : [];
        return (new LinearForm(Array.ConvertAll(order, j => shifted[j] / units[j]), shifted[^1]),
            curvature is null ? null : curvature with { Matrix = matrix });
    }

    private Term Move(Term term, double factor)
    {
        bool hasRoot = term.NumeratorCurvature?.UnderRoot == true || term.DenominatorCurvature?.UnderRoot == true;
        factor *= !hasRoot && random.Next(3) == 0 ? -1 : 1;
        (LinearForm f, Curvature? above) = Move(term.Numerator, term.NumeratorCurvature, factor);
        (LinearForm g, Curvature? below) = Move(term.Denominator, term.DenominatorCurvature, factor);
        return new Term(f, g, Worth * term.Weight, term.Transform) { NumeratorCurvature = above, DenominatorCurvature = below };
    }

    private Constraint Move(Constraint row, double factor)
    {
        Rational offset = Shifted(row.Form, null)[^1];
        double Limit(double limit) => double.IsFinite(limit) ? factor * (limit - offset).ToDouble() : limit;
        return new Constraint(Move(row.Form, null, factor).Item1.WithConstant(0), Limit(row.Lower), Limit(row.Upper));
    }
}

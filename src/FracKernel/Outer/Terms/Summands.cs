using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Outer;

/// <summary>Writes a problem's terms as summands over the local coordinates and one more column, which stands for 1.</summary>
internal static class Summands
{
    // A sum of growth rates below this part of the terms that cancel in it is zero.
    private const double Flat = 1e-11;

    /// <summary>The problem's bare ratios, whose normal form has no weights in it.</summary>
    public static Problem Bare(Problem problem) => problem with
    {
        Sense = Sense.Minimize,
        Ratios = [.. problem.Ratios.Select(term => new Term(term.Numerator, term.Denominator))],
    };

    /// <summary>
    /// From the bare ratios, once their denominators are positive. Plain terms over one denominator become one.
    /// </summary>
    public static Summand[] Of(Problem problem, Ratios bare, Budget budget)
    {
        IEnumerable<Summand> all =
            budget.Watch(Enumerable.Range(0, bare.Count), 8 * bare.WorkOfTerm).Select(term => Weighted(problem, bare, term));
        ILookup<bool, Summand> plain = all.Where(term => term.Weight > 0).ToLookup(term => term.Transform == Transform.Identity);
        IEnumerable<Summand> merged = plain[true].GroupBy(term => term.Denominator, SameForm.Instance).Select(group =>
            group.First() with { Numerator = Form.Sum([.. group.Select(term => term.Weight * term.Numerator)]), Weight = 1 });
        return [.. budget.Watch(merged.Concat(plain[false]), 16 * bare.WorkOfTerm).Select(Scaled)];
    }

    public static double ValueAt(this Summand[] terms, ReadOnlySpan<double> y)
    {
        double sum = 0;
        foreach (Summand term in terms)
            sum += term.Weight * term.Shape(term.Numerator.At(y) / term.Denominator.At(y));
        return sum;
    }

    /// <summary>A bound from the ranges of each f and g on a region's box. It is weak, but takes no linear program.</summary>
    public static double LeastOnBox(this Summand[] terms, Region region)
    {
        (double[] lower, double[] upper, double sum, double size) =
            ([.. region.ImpliedLower, 1], [.. region.ImpliedUpper, 1], 0, 0);
        foreach (Summand term in terms)
        {
            ((double low, double high), (double least, double greatest)) =
                (term.Numerator.RangeOn(lower, upper), term.Denominator.RangeOn(lower, upper));
            if (!(least > 0))
                return double.NegativeInfinity;
            Outline outline = new Outline(least, greatest).Above(1, new Line(0, low)).Above(-1, new Line(0, -high));
            double value = term.Weight * term.Range(outline).Least;
            (sum, size) = (sum + value, size + Math.Abs(value));
        }

        return double.IsFinite(size) ? sum - (terms.Length + 4) * Numbers.Epsilon * size : double.NegativeInfinity;
    }

    /// <summary>
    /// The limit of the sum along a ray from a point. A ratio whose denominator stays the same moves linearly. It is NaN if no
    /// term changes, so that the start is as good.
    /// </summary>
    public static double LimitAlong(this Summand[] terms, ReadOnlySpan<double> start, ReadOnlySpan<double> ray)
    {
        (double limit, double linear, double linearSize, double square, double squareSize) = (0, 0, 0, 0, 0);
        bool changes = false;
        foreach (Summand term in terms)
        {
            double top = term.Numerator.Along(ray), bottom = term.Denominator.Along(ray), weight = term.Weight;
            double ratio = term.Numerator.At(start) / term.Denominator.At(start), rate = top / term.Denominator.At(start);
            changes |= top != 0 || bottom != 0;
            if (bottom != 0 || top == 0)
            {
                limit += bottom < 0 ? double.NaN : weight * term.Shape(bottom > 0 ? top / bottom : ratio);
                continue;
            }

            bool isSquare = term.Transform == Transform.Square;
            double slope = weight * rate * term.Slope(isSquare ? ratio : rate), bend = isSquare ? weight * term.Shape(rate) : 0;
            limit += weight * (isSquare ? term.Shape(ratio) : term.Slope(rate) * ratio);
            (linear, linearSize) = (linear + slope, linearSize + Math.Abs(slope));
            (square, squareSize) = (square + bend, squareSize + Math.Abs(bend));
        }

        double growth = Math.Abs(square) > Flat * squareSize ? square : Math.Abs(linear) > Flat * linearSize ? linear : 0;
        return !changes ? double.NaN : growth == 0 ? limit : limit + growth * double.PositiveInfinity;
    }

    private static Summand Weighted(Problem problem, Ratios bare, int index)
    {
        Form f = Form.Homogeneous(bare.Indices(index), bare.Numerator(index), bare.Variables);
        Form g = Form.Homogeneous(bare.Indices(index), bare.Denominator(index), bare.Variables);
        (double weight, Transform transform) =
            (NormalForm.SenseOf(problem) * problem.Ratios[index].Weight, problem.Ratios[index].Transform);

        // A constant denominator becomes exactly 1, so that a linear term is its own relaxation.
        bool isLinear = g.Indices is [int only] && only == bare.Variables;
        double scale = isLinear ? 1 / g.Values[0] : Numbers.InverseScale(Numbers.Largest(g.Values));
        int sign = weight < 0 ? -1 : 1;
        g = isLinear ? Form.Of(g.Indices, [1]) : scale * g;
        return new Summand(sign * scale * f, g, Math.Abs(weight), transform, transform == Transform.Identity ? 1 : sign);
    }

    private static Summand Scaled(Summand term)
    {
        double size = Numbers.Scale(Numbers.Largest(term.Numerator.Values));
        return term with { Numerator = 1 / size * term.Numerator, Weight = term.Weight * Math.Abs(term.Shape(size)) };
    }

    private sealed class SameForm : IEqualityComparer<Form>
    {
        public static readonly SameForm Instance = new();

        public bool Equals(Form? x, Form? y) => x!.Indices.SequenceEqual(y!.Indices) && x.Values.SequenceEqual(y.Values);

        public int GetHashCode(Form obj) => HashCode.Combine(obj.Indices.Sum(index => (long)index), obj.Values.Sum());
    }
}

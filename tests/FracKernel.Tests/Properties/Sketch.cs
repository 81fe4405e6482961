namespace FracKernel.Tests.Properties;

/// <summary>
/// A random region, and the forms that suit it. Data are small whole numbers, so that degenerate corners and ties are common,
/// and hazards are powers of two, so that a problem can be moved without rounding.
/// </summary>
internal sealed class Sketch
{
    private const double Infinity = double.PositiveInfinity;
    private readonly Variable[] variables;
    private readonly List<Constraint> rows = [];

    /// <summary>The first <paramref name="integers"/> variables are whole, and always have both bounds.</summary>
    public Sketch(Random random, Hazard hazard, int n, bool isBoxed, int integers = 0)
    {
        (Random, Hazard) = (random, hazard);
        Anchor = Whole(n, 2);
        variables = [.. Anchor.Select((at, j) => DrawVariable($"x{j}", at, isBoxed || j < integers, j < integers))];
        for (int count = random.Next(3); count > 0; count--)
            AddRow();
        if (hazard == Hazard.ParallelRows)
            AddParallelRows();
    }

    public Random Random { get; }

    public Hazard Hazard { get; }

    /// <summary>A whole point that most rows are made to hold at.</summary>
    public double[] Anchor { get; }

    public int Size => Anchor.Length;

    public double[] Whole(int count, int most) =>
        [.. Enumerable.Range(0, count).Select(_ => (double)Random.Next(-most, most + 1))];

    public bool OneIn(int count) => Random.Next(count) == 0;

    /// <summary>A power of two from 1e-3 to 1e-9.</summary>
    public double Tiny() => Math.ScaleB(1, -Math.Min(30, Random.Next(10, 33)));

    /// <summary>How far a denominator is to stay from zero.</summary>
    public double Margin() => Hazard == Hazard.NearPole && OneIn(2) ? Tiny() : Random.Next(1, 5);

    public LinearForm AnyForm() => new(Whole(Size, 3).Select(slope => OneIn(6) ? 0 : slope).ToArray(), Random.Next(-5, 6));

    /// <summary>A form whose least value on the variables' bounds is the margin.</summary>
    public LinearForm PositiveOnBounds(double margin)
    {
        double[] slopes = [.. Whole(Size, 3).Zip(variables, (slope, variable) =>
            double.IsFinite(LowEnd(slope, variable)) ? slope : double.IsFinite(LowEnd(-slope, variable)) ? -slope : 0)];
        return new LinearForm(slopes, margin - slopes.Zip(variables, (slope, variable) => slope * LowEnd(slope, variable)).Sum());
    }

    /// <summary>A form that a new row keeps at the margin or above.</summary>
    public LinearForm PositiveByRow(double margin)
    {
        LinearForm slopes = AnyForm().WithConstant(0);
        double least = slopes.At(Anchor) - Random.Next(4);
        rows.Add(new Constraint(slopes, Lower: least));
        return slopes.WithConstant(margin - least);
    }

    public Draw Finish(Sense sense, Aggregate aggregate, IEnumerable<Term> terms)
    {
        // The terms come first, since drawing them adds rows.
        var problem = new Problem { Ratios = [.. terms], Variables = [.. variables], Sense = sense, Aggregate = aggregate };
        return new Draw(problem with { Constraints = [.. rows] }, Anchor, Hazard);
    }

    private static double LowEnd(double slope, Variable variable) => slope == 0 ? 0 : slope > 0 ? variable.Lower : variable.Upper;

    private Variable DrawVariable(string name, double at, bool isBoxed, bool isInteger)
    {
        int kind = isBoxed ? 0 : Random.Next(8);
        double lower = kind < 6 ? at - Random.Next(3) : -Infinity;
        return new Variable(name, lower, kind is < 2 or 6 ? at + Random.Next(4) : Infinity, isInteger);
    }

    private void AddRow()
    {
        LinearForm form = AnyForm().WithConstant(0);
        double at = form.At(Anchor), upper = at + Random.Next(OneIn(4) ? -6 : 0, 4);
        rows.Add(Random.Next(6) switch
        {
            0 => new(form, at, at),
            1 => new(form, upper - 6, upper),
            _ => new(form, Upper: upper),
        });
        if (OneIn(8))
            rows.Add(rows[^1]);
    }

    /// <summary>Two rows that cross at the anchor at a tiny angle, and make a blunt corner or a thin wedge.</summary>
    private void AddParallelRows()
    {
        (double[] slopes, double angle) = (Whole(Size, 3), Tiny());
        LinearForm first = new(slopes, 0), second = new(slopes.Zip(Whole(Size, 2), (a, b) => a + angle * b).ToArray(), 0);
        rows.Add(new Constraint(first, Upper: first.At(Anchor)));
        rows.Add(OneIn(2) ? new Constraint(second, Upper: second.At(Anchor)) : new Constraint(second, Lower: second.At(Anchor)));
    }
}

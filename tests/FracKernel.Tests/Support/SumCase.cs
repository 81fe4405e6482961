using FracKernel.Problems;

namespace FracKernel.Tests.Support;

/// <summary>A sum of ratios that a test can change, solve, and evaluate exactly.</summary>
internal sealed class SumCase(double[] lower, double[] upper)
{
    public const double Infinity = double.PositiveInfinity;

    public Sense Sense { get; set; }

    public double[] Lower { get; } = lower;

    public double[] Upper { get; } = upper;

    public List<(double[] F, double[] G, double Weight, Transform Transform)> Terms { get; } = [];

    public List<(double[] A, double Lower, double Upper)> Rows { get; } = [];

    public int Variables => Lower.Length;

    public SumProblem Problem => new()
    {
        Sense = Sense,
        Lower = Lower,
        Upper = Upper,
        Numerators = Terms.SelectMany(term => term.F).ToArray(),
        Denominators = Terms.SelectMany(term => term.G).ToArray(),
        Weights = Terms.Select(term => term.Weight).ToArray(),
        Transforms = Terms.Select(term => term.Transform).ToArray(),
        Rows = Rows.SelectMany(row => row.A).ToArray(),
        RowLower = Rows.Select(row => row.Lower).ToArray(),
        RowUpper = Rows.Select(row => row.Upper).ToArray(),
    };

    public SumCase Add(double[] f, double[] g, double weight = 1, Transform transform = Transform.Identity)
    {
        Terms.Add((f, g, weight, transform));
        return this;
    }

    public SumCase Row(double[] a, double lower = -Infinity, double upper = Infinity)
    {
        Rows.Add((a, lower, upper));
        return this;
    }

    public (SumResult Result, double[] X, double[] Ray) Solve(SolverOptions? options = null, int? lanes = null)
    {
        (double[] x, double[] ray) = (new double[Variables], new double[Variables]);
        SumSolver solver = lanes is null ? new SumSolver() : new SumSolver(new Budget(), lanes.Value);
        return (solver.Solve(Problem, x, ray, options), x, ray);
    }

    /// <summary>The objective at y = t (x, 1), negated if it is maximised.</summary>
    public Rational Cost(Rational[] y)
    {
        Rational sum = 0;
        foreach ((double[] f, double[] g, double weight, Transform transform) in Terms)
        {
            Rational ratio = Rational.Dot(f, y) / Rational.Dot(g, y);
            sum += weight * (transform == Transform.Identity ? ratio : transform == Transform.Abs ? ratio.Abs() : ratio * ratio);
        }

        return Sense == Sense.Maximize ? -1 * sum : sum;
    }

    public Rational Cost(double[] x) => Cost([.. x.Select(value => (Rational)value), 1]);

    public double AsCost(double objective) => Sense == Sense.Maximize ? -objective : objective;

    /// <summary>Whether x keeps the bounds, and the rows to a share of their size.</summary>
    public bool Contains(double[] x, double tolerance = 0) =>
        Enumerable.Range(0, Variables).All(j => Lower[j] <= x[j] && x[j] <= Upper[j]) && Rows.All(row =>
        {
            Rational value = Rational.Dot(row.A, [.. x.Select(coordinate => (Rational)coordinate)]);
            double slack = tolerance * Math.Max(row.A.Max(Math.Abs), row.A.Zip(x, (a, b) => Math.Abs(a * b)).Sum());
            return (double.IsInfinity(row.Lower) || value + slack >= row.Lower)
                && (double.IsInfinity(row.Upper) || value - slack <= row.Upper);
        });

    /// <summary>The same problem in the variables scale * x + origin.</summary>
    public SumCase Moved(Func<double> drawScale, Func<double> drawOrigin)
    {
        double[] scale = [.. Lower.Select(_ => drawScale())], origin = [.. Lower.Select(_ => drawOrigin())];
        double[] Move(double[] x) => [.. x.Select((value, j) => scale[j] * value + origin[j])];
        double[] Slopes(double[] form) => [.. scale.Select((factor, j) => form[j] / factor)];
        double Shift(double[] form) => Slopes(form).Zip(origin, (a, b) => a * b).Sum();
        double[] Form(double[] form) => [.. Slopes(form), form[^1] - Shift(form)];

        var moved = new SumCase(Move(Lower), Move(Upper)) { Sense = Sense };
        moved.Terms.AddRange(Terms.Select(term => term with { F = Form(term.F), G = Form(term.G) }));
        moved.Rows.AddRange(Rows.Select(row => (Slopes(row.A), row.Lower + Shift(row.A), row.Upper + Shift(row.A))));
        return moved;
    }
}

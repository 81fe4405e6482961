using FracKernel.Formats;

namespace FracKernel.Benchmarks;

/// <summary>Single-ratio and min-max problems by name: "minmax 1000x100", "views 440", or the path of a JSON file.</summary>
internal static class LinearProblems
{
    /// <summary>The given names, unless FRACKERNEL_PROBLEMS lists others, separated by commas.</summary>
    public static string[] Chosen(params string[] usual) =>
        Environment.GetEnvironmentVariable("FRACKERNEL_PROBLEMS")?.Split(',') ?? usual;

    public static Problem Create(string name) => name.Split(' ') switch
    {
        ["minmax", var size] when size.Split('x') is [var m, var n] => MinMax(int.Parse(m, null), int.Parse(n, null)),
        ["views", var views] => Triangulation(int.Parse(views, null)),
        _ => ProblemFile.Load(name),
    };

    /// <summary>The largest of some ratios with signed numerators, over x &gt;= 0 under dense rows.</summary>
    private static Problem MinMax(int ratios, int n)
    {
        var random = new Random(1);
        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
        LinearForm Form(double low, double high, double constant) =>
            new(Enumerable.Range(0, n).Select(_ => Between(low, high)).ToArray(), constant);
        return new Problem
        {
            Aggregate = Aggregate.Max,
            Variables = [.. Enumerable.Range(1, n).Select(j => new Variable($"x{j}", 0))],
            Ratios =
                [.. Enumerable.Range(0, ratios).Select(_ => new Term(Form(-1, 1, Between(0, 1)), Form(0, 1, Between(0.1, 1))))],
            Constraints =
                [.. Enumerable.Range(0, Math.Clamp(n / 2, 2, 100)).Select(_ => new Constraint(Form(0, 10, 0), Upper: 10))],
        };
    }

    /// <summary>The largest error in pixels of a point that cameras on an arc see with a pixel of noise.</summary>
    private static Problem Triangulation(int views)
    {
        const double Focal = 3000, Distance = 10;
        var random = new Random(1);
        double[] point = [0.7, -0.4, 0.9];
        Term Error(double[] axis, LinearForm depth)
        {
            double pixel = Focal * new LinearForm(axis, 0).At(point) / depth.At(point) + 2 * random.NextDouble() - 1;
            double[] slopes = [.. axis.Select((entry, j) => Focal * entry - pixel * depth.Coefficients[j])];
            return new Term(new LinearForm(slopes, -pixel * Distance), depth, 1, Transform.Abs);
        }

        IEnumerable<Term> View(int k)
        {
            (double sin, double cos) = Math.SinCos(0.5 * k / views);
            var depth = new LinearForm(new[] { sin, 0, cos }, Distance);
            return [Error([cos, 0, -sin], depth), Error([0, 1, 0], depth)];
        }

        return new Problem
        {
            Aggregate = Aggregate.Max,
            Variables = [new("x", -2, 2), new("y", -2, 2), new("z", -2, 2)],
            Ratios = [.. Enumerable.Range(0, views).SelectMany(View)],
        };
    }
}

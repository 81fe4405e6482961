namespace FracKernel.Tests.Kernels;

/// <summary>Random ratios, evaluated the plain way. Their denominators are positive on the cube.</summary>
internal sealed class ScalarRatios
{
    private readonly Random random;
    private readonly int n;

    public ScalarRatios(int count, int variables, bool weighted)
    {
        (random, n, Count) = (new Random(count), variables, count);
        F = Uniform(count * (n + 1));
        G = [.. Uniform(count * (n + 1)).Select((value, k) => k % (n + 1) == n ? value + n + 2 : value)];
        Weights = weighted ? Uniform(count) : [];
        Transforms = weighted ? random.GetItems(Enum.GetValues<Transform>(), count) : [];
    }

    public int Count { get; }

    public double[] F { get; }

    public double[] G { get; }

    public double[] Weights { get; }

    public Transform[] Transforms { get; }

    public double[] Point() => Uniform(n);

    public double[] Denominators(double[] x) => [.. Enumerable.Range(0, Count).Select(i => At(G, i, x))];

    public double[] Terms(double[] x) => [.. Enumerable.Range(0, Count).Select(i => Outer(i, At(F, i, x) / At(G, i, x)).Value)];

    public double[] Gradient(int i, double[] x)
    {
        double f = At(F, i, x), g = At(G, i, x), slope = Outer(i, f / g).Slope;
        return [.. Enumerable.Range(i * (n + 1), n).Select(k => slope * (F[k] * g - f * G[k]) / (g * g))];
    }

    private (double Value, double Slope) Outer(int i, double r) => Weights.Length == 0 ? (r, 1) : Transforms[i] switch
    {
        Transform.Identity => (Weights[i] * r, Weights[i]),
        Transform.Abs => (Weights[i] * Math.Abs(r), Weights[i] * Math.Sign(r)),
        _ => (Weights[i] * r * r, 2 * Weights[i] * r),
    };

    private double At(double[] forms, int i, double[] x) =>
        forms[i * (n + 1) + n] + x.Select((value, j) => value * forms[i * (n + 1) + j]).Sum();

    private double[] Uniform(int count) => [.. Enumerable.Range(0, count).Select(_ => 2 * random.NextDouble() - 1)];
}

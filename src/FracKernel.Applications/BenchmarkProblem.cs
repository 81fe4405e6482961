using System.Text.Json;

namespace FracKernel.Applications;

/// <summary>
/// Seeded problems for comparing solvers. The same arguments give the same numbers on every machine, in every release.
/// </summary>
public sealed class BenchmarkProblem
{
    private const int MostRows = 100, MostInHalf = 20_000_000;
    private readonly int n;
    private readonly List<Constraint> rows = [];
    private readonly double[] target;
    private ulong state;

    private BenchmarkProblem(int variables, long seed)
    {
        (n, state) = (variables, (ulong)seed);
        target = Vector(-0.3, 0.3);
    }

    /// <summary>Draws a problem, named after its arguments.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A size is below 1, or the problem does not <see
    /// cref="Fits">fit</see>.</exception>
    public static Problem Generate(BenchmarkFamily family, int ratios, int variables, long seed = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(ratios, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(variables, 1);
        if (!Fits(ratios, variables))
            throw new ArgumentOutOfRangeException(nameof(ratios), "The problem would hold too many numbers.");
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)family, (uint)BenchmarkFamily.MinMax, nameof(family));
        var source = new BenchmarkProblem(variables, seed);
        bool onCube = family < BenchmarkFamily.Wide;
        source.DrawRows(onCube);
        return new Problem
        {
            Name = FormattableString.Invariant(
                $"{JsonNamingPolicy.KebabCaseLower.ConvertName(family.ToString())}-{ratios}x{variables}-{seed}"),
            Aggregate = family == BenchmarkFamily.MinMax ? Aggregate.Max : Aggregate.Sum,
            Variables =
                [.. Enumerable.Range(1, variables).Select(j => onCube ? new Variable($"x{j}", -1, 1) : new Variable($"x{j}", 0))],
            Ratios = [.. Enumerable.Range(0, ratios).Select(_ => source.DrawTerm(family))],
            Constraints = [.. source.rows],
        };
    }

    /// <summary>Whether a problem holds at most about 40 million numbers, so that its JSON fits in one string.</summary>
    public static bool Fits(int ratios, int variables) => (ratios + (long)MostRows) * (variables + 1L) <= MostInHalf;

    private void DrawRows(bool onCube)
    {
        for (int k = 0; k < Math.Clamp(n / 2, 2, MostRows) && !onCube; k++)
            rows.Add(new Constraint(new LinearForm(Vector(0, 10), 0), Upper: 10));
        for (int k = 0; k < Math.Min(n, MostRows) && onCube && n > 1; k++)
        {
            double[] normal = Vector(-1, 1);
            rows.Add(new Constraint(new LinearForm(normal, 0), Upper: Uniform(0.5, 0.8) * normal.Sum(Math.Abs)));
        }
    }

    private Term DrawTerm(BenchmarkFamily family) => family switch
    {
        BenchmarkFamily.Smooth => new(Form(-1, 1, Uniform(-1, 1)), Positive(Vector(-1, 1), Uniform(0.5, 1.5))),
        BenchmarkFamily.Poles => new(Form(-1, 1, Uniform(-1, 1)), Positive(Vector(-1, 1), Small(4))),
        BenchmarkFamily.Barrier => new(Positive(Vector(-1, 1), Uniform(0.01, 0.5)), Positive(Vector(-1, 1), Small(4))),
        BenchmarkFamily.Ridges => Ridge(Small(1)),
        BenchmarkFamily.L1 => Residual(Transform.Abs),
        BenchmarkFamily.L2 => Residual(Transform.Square),
        BenchmarkFamily.Wide => new(Form(0, 10, Uniform(0, 1)), Form(0, 10, Uniform(0.1, 1))),
        _ => new(Form(-1, 1, Uniform(0, 1)), Form(0, 1, Uniform(0.1, 1))),
    };

    private Term Ridge(double margin)
    {
        double[] slope = Vector(-0.3 * margin, 0.3 * margin);
        slope[(int)Uniform(0, n)] += Uniform(-1, 1) < 0 ? -1 : 1;
        return new Term(Form(-margin, margin, Uniform(-margin, margin)), Positive(slope, margin));
    }

    private Term Residual(Transform transform)
    {
        var slope = new LinearForm(Vector(-1, 1), 0);
        double noise = (Uniform(0, 1) < 0.2 ? 1 : 0.02) * Uniform(-1, 1);
        return new Term(slope.WithConstant(noise - slope.At(target)), Positive(Vector(-1, 1), Uniform(0.05, 0.5)), 1, transform);
    }

    /// <summary>A form that runs from the margin to 1 + margin over the cube.</summary>
    private static LinearForm Positive(double[] slope, double margin)
    {
        double width = 2 * slope.Sum(Math.Abs);
        return new LinearForm(Array.ConvertAll(slope, c => c / width), 0.5 + margin);
    }

    /// <summary>A number from 2^-10 to 2^(1 - first), about even in its logarithm. No library function rounds it.</summary>
    private double Small(int first) => Math.ScaleB(Uniform(1, 2), -(int)Uniform(first, 11));

    private LinearForm Form(double low, double high, double constant) => new(Vector(low, high), constant);

    private double[] Vector(double low, double high)
    {
        double[] values = new double[n];
        for (int j = 0; j < n; j++)
            values[j] = Uniform(low, high);
        return values;
    }

    /// <summary>SplitMix64, since the framework's generator may change between releases.</summary>
    private double Uniform(double low, double high)
    {
        ulong bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return low + (high - low) * Math.ScaleB((bits ^ (bits >> 31)) >> 11, -53);
    }
}

using FracKernel.Parametric;

namespace FracKernel.Nonlinear;

/// <summary>
/// A part of space beyond a radius, as the image of a bounded box under x_j = factor_j * a monomial. The variables of a chain
/// are beyond their radius, each further than the next: the last is R / s_k, the one before it R / (s_k s_k-1), and so on, with
/// every s in [0, 1]. So a face s = 0 is infinity, and ratios that have no single limit there are told apart.
/// </summary>
internal sealed class Sector
{
    // The chains of n variables number about 2^n n!. Beyond this, only the furthest variable is singled out.
    private const int LongestChain = 4;

    private Sector(Polyhedron region, double[] radii, (int Variable, int Sign)[] chain, int power, bool isWhole)
    {
        int n = region.Variables;
        (Chain, Factors, Exponents, Sides) =
            ([.. chain.Select(link => link.Variable)], new double[n], new int[n][], Near(region, radii));
        for (int j = 0; j < n; j++)
        {
            (Factors[j], Exponents[j]) = (1, new int[n]);
            int place = Array.IndexOf(Chain, j);
            if (place >= 0)
            {
                (Factors[j], Sides[j]) = (chain[place].Sign * radii[j], new Interval(0, 1));
                Array.ForEach(Chain[place..], later => Exponents[j][later] = -power);
                continue;
            }

            Exponents[j][j] = 1;
            if (!isWhole && double.IsInfinity(region.Box[j].Width))
                (Exponents[j][Chain[0]], Sides[j]) = (-power, new(Math.Min(0, Sides[j].Lower), Math.Max(0, Sides[j].Upper)));
        }
    }

    /// <summary>The coordinates whose zeros are infinity.</summary>
    public int[] Chain { get; }

    /// <summary>Powers of two, so that a polynomial's coefficients are changed without rounding.</summary>
    public double[] Factors { get; }

    /// <summary>For each variable, the power of each coordinate.</summary>
    public int[][] Exponents { get; }

    public Interval[] Sides { get; }

    /// <summary>For each variable, a power of two beyond its bounds and beyond a point.</summary>
    public static double[] Radii(Polyhedron region, double[] point) => [.. region.Box.Select((side, j) =>
        8 * Numbers.Scale(new[] { side.Lower, side.Upper, point[j], region.Scale[j] }.Where(double.IsFinite).Max(Math.Abs)))];

    /// <summary>The part of the region's box that no sector covers.</summary>
    public static Interval[] Near(Polyhedron region, double[] radii) =>
        [.. region.Box.Select((side, j) => side.Within(new Interval(-radii[j], radii[j])))];

    /// <summary>
    /// Sectors that cover the rest. With a <paramref name="power"/> of 2, the roots of monomials are monomials.
    /// </summary>
    public static IEnumerable<Sector> Cover(Polyhedron region, double[] radii, int power)
    {
        (int Variable, int Sign)[] exits = [.. region.Box.Index().SelectMany(side =>
            new[] { side.Item.Upper, side.Item.Lower }.Where(double.IsInfinity).Select(end => (side.Index, Math.Sign(end))))];
        bool isWhole = exits.DistinctBy(exit => exit.Variable).Count() <= LongestChain;
        var chains = new Queue<(int Variable, int Sign)[]>(exits.Select(exit => new[] { exit }));
        while (chains.TryDequeue(out (int Variable, int Sign)[]? chain))
        {
            yield return new Sector(region, radii, chain, power, isWhole);
            foreach ((int, int) exit in exits.Where(exit => isWhole && chain.All(link => link.Variable != exit.Variable)))
                chains.Enqueue([.. chain, exit]);
        }
    }

    public bool TouchesInfinity(Interval[] sides) => Array.Exists(Chain, j => sides[j].Lower == 0);

    public double[] ToPoint(double[] coordinates) => [.. Factors.Select((factor, j) =>
        Exponents[j].Index().Aggregate(factor, (product, power) => product * Math.Pow(coordinates[power.Index], power.Item)))];

    /// <summary>A box in the problem's own coordinates that holds the image of one of the sector's.</summary>
    public Interval[] ToBox(Interval[] sides) => [.. Factors.Select((factor, j) =>
        factor * Polynomial.Monomial(Exponents[j], 1, sides) / Polynomial.Monomial(Exponents[j], -1, sides))];
}

namespace FracKernel.Nonlinear;

/// <summary>
/// The level bundle method of Lemaréchal, Nemirovskii and Nesterov, with the level on the ratio. The best point is projected on
/// what the cuts leave at a level between the bounds. If nothing is left, the level is the new bound; otherwise the functions are
/// asked at the projection, and their tangents cut it off or it is the new best point.
/// </summary>
/// <param name="region">The bounds and the linear rows.</param>
/// <param name="ratios">Gives the cuts of the ratios at a feasible point.</param>
/// <param name="constraints">Gives the cuts of the convex constraints.</param>
/// <param name="inside">A feasible point, as far inside those constraints as is known.</param>
internal sealed class LevelBundle(
    Polyhedron region, Func<double[], Cut[]> ratios, Func<double[], Cut[]> constraints, double[] inside)
{
    // The level is this part of the way from the best value to the bound.
    private const double Depth = 0.5;
    private const int MostRetreats = 30, MostFailures = 12;
    private readonly Bundle bundle = new(region);
    private readonly double[] slack = Array.ConvertAll(constraints(inside), cut => cut.Numerator.Value);
    private double[] last = [];

    public double Lower { get; private set; } = double.NegativeInfinity;

    public double Upper { get; private set; } = double.PositiveInfinity;

    public double[] Point { get; private set; } = [.. inside];

    /// <summary>The absolute sum of the ratios at the first point.</summary>
    public double Size { get; private set; }

    /// <summary>The last cut that had no finite numbers, or no positive denominator.</summary>
    public Cut? Unusable { get; private set; }

    /// <summary>A cut that shows its function not to be convex.</summary>
    public Cut? Concavity { get; private set; }

    public Action<Iteration>? Observer { get; init; }

    /// <summary>Asks the functions at the first point; false if their answers are of no use.</summary>
    public bool Start() => Visit(inside);

    /// <summary>Runs until the bounds will do, precision ends or the budget is spent.</summary>
    public void Run(Func<bool> isDone)
    {
        for (int failures = 0; !isDone() && failures < MostFailures && Concavity is null && !region.Budget.IsSpent();)
        {
            // A level at which the program is on the edge of being empty is hard; another one nearby is not.
            double level = Level(Depth + 0.4 * Math.Sin(failures));
            (double[]? x, bool isEmpty) = bundle.Project(Point, level);
            if (isEmpty)
                (Lower, Concavity) = (level, bundle.FindConcavity(level));
            bool moved = x is not null && !x.SequenceEqual(last) && !x.SequenceEqual(Point) && Approach(last = x);
            if (Unusable?.Denominator?.Value <= 0)
                return;
            failures = (isEmpty && level < Upper) || moved ? 0 : failures + 1;
            Observer?.Invoke(new Iteration(level, double.NaN, double.NaN, Lower, Upper));
        }
    }

    /// <summary>
    /// The cuts of a curved denominator hold at levels of one sign only, which is that of the optimum. So no positive level is
    /// tried until zero is a bound.
    /// </summary>
    private double Level(double depth)
    {
        double level = double.IsFinite(Lower)
            ? Upper - depth * (Upper - Lower)
            : Upper - 4 * depth * Math.Max(Math.Abs(Upper), Size);
        return Lower < 0 ? Math.Min(level, 0) : level;
    }

    /// <summary>Visits a point, or one nearer to the first if the functions have no finite answer there.</summary>
    private bool Approach(double[] x)
    {
        for (int retreat = MostRetreats; retreat > 0 && !region.Budget.IsSpent(); retreat -= 3)
        {
            if (Visit(x))
                return true;
            if (Unusable?.Denominator?.Value <= 0)
                return false;
            x = Between(x, 1 - Math.ScaleB(1, 2 - retreat));
        }

        return false;
    }

    /// <summary>Cuts off a point that breaks a constraint, and asks the ratios where the way to it leaves the region.</summary>
    private bool Visit(double[] x)
    {
        region.Budget.Nodes++;
        Cut[] limits = constraints(x);
        if (!AreUsable(limits))
            return false;
        double share = 1;
        foreach (Cut cut in limits.Where(IsBroken))
        {
            bundle.Add(cut);
            share = Math.Min(share, Math.Min(0, slack[cut.Index]) / (slack[cut.Index] - cut.Numerator.Value) * (1 - 1e-12));
        }

        if (share < 1 && Array.Exists(constraints(x = Between(x, share)), IsBroken))
            return true;
        Cut[] terms = ratios(x);
        if (!AreUsable(terms))
            return share < 1;
        double value = terms.Max(cut => cut.Ratio);
        if (double.IsInfinity(Upper))
            Size = terms.Sum(cut => Math.Abs(cut.Ratio)) is > 0 and var size ? size : 1;
        foreach (Cut cut in terms.Where(cut => cut.Ratio >= Lower).OrderByDescending(cut => cut.Ratio).Take(region.Variables + 1))
            bundle.Add(cut);
        if (value < Upper)
            (Upper, Point) = (value, x);
        Concavity ??= value < Lower - 1e-9 * Math.Max(Math.Abs(Lower), Size) ? terms[0] : null;
        return true;
    }

    /// <summary>A constraint without an inside is held as well as the first point holds it.</summary>
    private bool IsBroken(Cut cut) => !(cut.Numerator.Value <= Math.Max(0, slack[cut.Index]));

    private bool AreUsable(Cut[] cuts) =>
        (Unusable = Array.Find(cuts, cut => cut.Denominator?.Value <= 0)
            ?? Array.Find(cuts, cut => !cut.Numerator.IsFinite || cut.Denominator is { IsFinite: false })) is null;

    private double[] Between(double[] x, double share) =>
        [.. x.Select((end, j) => Polyhedron.Step(inside[j], share * (end - inside[j]), region.Box[j]))];
}

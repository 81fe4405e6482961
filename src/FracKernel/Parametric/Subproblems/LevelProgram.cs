using FracKernel.Highs;

namespace FracKernel.Parametric;

/// <summary>The parametric subproblem min_u max_i (f_i - level g_i) / divisor_i as a linear program that stays warm.</summary>
internal abstract class LevelProgram
{
    protected LevelProgram(Region region, Ratios ratios, LinearProgram program)
    {
        (Region, Ratios, Program) = (region, ratios, program);
        region.Lower.CopyTo(program.Lower);
        region.Upper.CopyTo(program.Upper);
        program.Rows.AddAll(region.Rows);
        Certificate = new Certificate(region) { Lower = program.Lower, Upper = program.Upper };
    }

    public Region Region { get; }

    public Ratios Ratios { get; protected set; }

    public LinearProgram Program { get; }

    /// <summary>The multipliers of the last solve. If it was optimal, y . divisors is 1.</summary>
    public Certificate Certificate { get; }

    public ReadOnlySpan<double> Point => Program.Point.AsSpan(0, Region.Variables);

    /// <summary>The subproblem's objective at <see cref="Point"/>.</summary>
    public double Value => ValueOf(Program.Offset + Numbers.Dot(Program.Cost, Program.Point));

    /// <summary>What one unit of the linear program's objective is worth.</summary>
    protected double Unit { get; set; } = 1;

    /// <summary>A program for some ratios; with <paramref name="integer"/> flags, it is solved over the integers.</summary>
    public static LevelProgram Create(
        Region region, Ratios ratios, Workspace workspace, bool allRows = false, bool[]? integer = null) =>
        ratios.IsSingle
            ? new CostProgram(region, ratios, workspace.CreateProgram(region.Variables, 0, integer))
            : new EpigraphProgram(region, ratios, workspace, allRows || integer is not null, integer);

    public abstract Outcome Solve(double level, ReadOnlySpan<double> divisors);

    public double ValueOf(double objective) => Unit * objective;

    /// <summary>
    /// A number that the optimal value is not below, from the last solve's multipliers; infinite if infeasible.
    /// </summary>
    public double SafeBound(Outcome outcome, double level) => outcome switch
    {
        Outcome.Optimal => Certificate.Least(level, Point),
        Outcome.Infeasible when Certificate.Least(0, Point) > 0 => double.PositiveInfinity,
        _ => double.NegativeInfinity,
    };

    /// <summary>Starts the certificate with the region's multipliers, and gives all duals.</summary>
    protected ReadOnlySpan<double> ReadMultipliers(Outcome outcome)
    {
        Certificate.Clear();
        if (outcome is not (Outcome.Optimal or Outcome.Infeasible))
            return [];
        Span<double> duals = Program.Duals;
        double noise = Program.DenoiseDuals();
        for (int row = 0; row < Region.Rows.Count; row++)
            Certificate.AddMultiplier(row, -Unit * duals[row], Unit * noise);
        return duals;
    }
}

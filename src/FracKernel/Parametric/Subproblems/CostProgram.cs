using FracKernel.Highs;

namespace FracKernel.Parametric;

/// <summary>The subproblem of one ratio: only the costs f - level g change from one solve to the next.</summary>
internal sealed class CostProgram(Region region, Ratios ratio, LinearProgram program) : LevelProgram(region, ratio, program)
{
    private static readonly Piece Only = new(0, 1);
    private readonly double[] room = new double[region.Variables + 1];

    /// <summary>Turns to another ratio, keeping the basis.</summary>
    public CostProgram For(Ratios other)
    {
        Ratios = other;
        return this;
    }

    public override Outcome Solve(double level, ReadOnlySpan<double> divisors) => Descend(level, divisors[0], int.MaxValue);

    /// <summary>Makes at most so many pivots towards the optimum.</summary>
    public Outcome Descend(double level, double divisor, int pivots)
    {
        ReadOnlySpan<double> form = Ratios.Parametric(Only, level, room);
        ReadOnlySpan<int> indices = Ratios.Indices(0);
        double scale = Numbers.Scale(Numbers.Largest(form[..^1]));
        Array.Clear(Program.Cost);
        for (int k = 0; k < indices.Length; k++)
            Program.Cost[indices[k]] = form[k] / scale;
        (Unit, Program.Offset) = (scale / divisor, form[^1] / scale);

        Outcome outcome = Program.Solve(pivots);
        ReadMultipliers(outcome);
        if (outcome is Outcome.Optimal or Outcome.Paused)
            Certificate.AddWeight(Ratios, Only, 1 / divisor);
        return outcome;
    }
}

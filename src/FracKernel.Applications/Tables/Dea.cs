using FracKernel.Applications.Tables;
using FracKernel.Problems;

namespace FracKernel.Applications;

/// <summary>
/// Data envelopment analysis: scores each unit against all the others, with one model that stays warm. Use one for each thread.
/// </summary>
public sealed class Dea : IDisposable
{
    // No score is above 1.
    private const double Ceiling = 2;

    // A scaled weight below this part of the largest is the simplex method's rounding.
    private const double Noise = 1e-15;
    private readonly Units units;
    private readonly DeaModel model;
    private readonly DeaOrientation orientation;
    private readonly double[] rows, rowScales, columnScales, multipliers;
    private ConeRatioSolver solver;
    private bool isBusy;

    /// <summary>A model of some units.</summary>
    /// <param name="inputs">For each input, its amount in every unit.</param>
    /// <param name="outputs">For each output, the same.</param>
    /// <param name="model">The returns to scale.</param>
    /// <param name="orientation">What a score measures.</param>
    /// <exception cref="ArgumentException">The lengths differ, an amount is negative, or a unit has no input.</exception>
    public Dea(
        IReadOnlyList<IReadOnlyList<double>> inputs,
        IReadOnlyList<IReadOnlyList<double>> outputs,
        DeaModel model = DeaModel.Ccr,
        DeaOrientation orientation = DeaOrientation.Input)
    {
        (units, this.model, this.orientation) = (new Units(inputs, outputs), model, orientation);
        double[] offset = model == DeaModel.Bcc ? [1] : [];
        columnScales = [.. units.Columns.Select(column => 1 / GeometricMean(column)), .. offset];
        (rowScales, multipliers, rows) = (new double[Count], new double[Count], new double[Count * Width]);
        for (int unit = 0; unit < Count; unit++)
        {
            double[] row = [.. columnScales.Select((scale, j) => scale * units.Surplus(unit, j))];
            rowScales[unit] = 1 / row.Max(Math.Abs);
            for (int j = 0; j < Width; j++)
                rows[unit * Width + j] = rowScales[unit] * row[j];
        }

        solver = CreateSolver();
    }

    /// <summary>The number of units.</summary>
    public int Count => units.Count;

    private int Width => columnScales.Length;

    /// <summary>Scores a unit, counted from 0. Where its weights or peers are not unique, they depend on earlier calls.</summary>
    public DeaScore Score(int unit, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(unit);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(unit, Count);
        using var turn = new Turn(ref isBusy, nameof(Dea));
        var effort = new Effort(options, cancellationToken);
        if (effort.Fault(Method.CharnesCooper) is { } fault)
            return new(Result.Invalid(fault), []);
        DeaScore score = Attempt(unit, effort);
        if (score.Result.Status == Status.Optimal || effort.IsSpent())
            return score;

        // The last unit's basis may be a poor one for this unit.
        solver.Dispose();
        solver = CreateSolver();
        return Attempt(unit, effort);
    }

    /// <inheritdoc/>
    public void Dispose() => solver.Dispose();

    private static double GeometricMean(double[] amounts) =>
        Math.Exp(amounts.Where(amount => amount > 0).DefaultIfEmpty(1).Average(Math.Log));

    private ConeRatioSolver CreateSolver() => new([.. columnScales.Select((_, j) => j == units.Columns.Length)], rows);

    private bool IsInDenominator(int column) =>
        column < units.Inputs || (column == units.Columns.Length && orientation == DeaOrientation.Output);

    private DeaScore Attempt(int unit, Effort effort)
    {
        double[] own = rows[(unit * Width)..((unit + 1) * Width)], weights = new double[Width];
        Status status = solver.Maximize(
            [.. own.Select((value, j) => IsInDenominator(j) ? 0 : value)],
            [.. own.Select((value, j) => IsInDenominator(j) ? -value : 0)],
            Ceiling,
            weights,
            multipliers,
            effort.ForPart(0, effort.Options.NodeLimit),
            effort.Cancellation);
        effort.Nodes++;
        if (status != Status.Optimal)
        {
            _ = effort.IsSpent();
            return new(effort.Conclude(double.NaN, 1, floor: 1, []), []);
        }

        double noise = Noise * weights.Max(Math.Abs);
        bool Counts(double weight, int column) => (column == units.Columns.Length ? Math.Abs(weight) : weight) > noise;
        weights = [.. weights.Select((weight, j) => Counts(weight, j) ? weight * columnScales[j] : 0)];
        double efficiency = Normalize(unit, weights);
        (double bound, DeaPeer[] peers) = units.Prove(unit, Peers(), model, orientation);
        return new(effort.Conclude(efficiency, Math.Max(bound, efficiency), floor: 1, weights), [.. peers]);
    }

    private IEnumerable<DeaPeer> Peers()
    {
        for (int unit = 0; multipliers.AsSpan(unit).IndexOfAnyExcept(0.0) is >= 0 and var skipped; unit += skipped + 1)
            yield return new DeaPeer(unit + skipped, multipliers[unit + skipped] * rowScales[unit + skipped]);
    }

    /// <summary>Makes the weights hold for every unit, scales them to a denominator of 1, and gives the score.</summary>
    private double Normalize(int unit, double[] weights)
    {
        units.MakeFeasible(weights, model);
        double Part(bool isBelow) =>
            weights.Select((weight, j) => IsInDenominator(j) == isBelow ? weight * units.Surplus(unit, j) : 0).Sum();
        (double numerator, double denominator) = (Part(isBelow: false), -Part(isBelow: true));
        for (int j = 0; j < weights.Length; j++)
            weights[j] = weights[j] / denominator + 0.0;

        // An efficient unit scores exactly 1, not a rounding less.
        return numerator / denominator > 1 - 1e-13 ? 1 : Math.Max(0, numerator / denominator);
    }
}

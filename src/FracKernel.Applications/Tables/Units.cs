using System.Numerics.Tensors;
using static System.FormattableString;

namespace FracKernel.Applications.Tables;

/// <summary>The data of an efficiency analysis, and the checks of a score against them, which trust no solver.</summary>
internal sealed class Units
{
    private const double Epsilon = 1.0 / (1L << 52);

    // A weighted mean cannot be scaled to make up for rounding. It may miss the unit's own amounts by this part of them.
    private const double Slack = 1e-11;

    // A peer that brings less than this part of every amount is rounding.
    private const double Noise = 1e-13;
    private readonly double[] costs, gains;

    public Units(IReadOnlyList<IReadOnlyList<double>> inputs, IReadOnlyList<IReadOnlyList<double>> outputs)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        ArgumentNullException.ThrowIfNull(outputs);
        (Inputs, Columns) = (inputs.Count, [.. inputs.Concat(outputs).Select(column => column.ToArray())]);
        if (Inputs == 0 || outputs.Count == 0 || Count == 0 || Columns.Any(column => column.Length != Count))
            throw new ArgumentException("There must be an input, an output and a unit, and every column needs the same length.");
        for (int unit = 0; unit < Count; unit++)
        {
            if (Array.Find(Columns, column => column[unit] is not (0 or (>= 1e-100 and <= 1e100))) is { } bad)
                throw new ArgumentException(Invariant($"Unit {unit} has {bad[unit]}; an amount is 0, or from 1e-100 to 1e100."));
            if (Columns.Take(Inputs).All(column => column[unit] == 0))
                throw new ArgumentException(Invariant($"Unit {unit} has no input above 0."));
        }

        (costs, gains) = (new double[Count], new double[Count]);
    }

    /// <summary>The inputs, then the outputs.</summary>
    public double[][] Columns { get; }

    public int Inputs { get; }

    public int Count => Columns[0].Length;

    /// <summary>A coefficient of u . y + w - v . x, for the weights (v, u, w).</summary>
    public double Surplus(int unit, int column) =>
        column < Inputs ? -Columns[column][unit] : column < Columns.Length ? Columns[column][unit] : 1;

    /// <summary>Lowers the offset, or scales the outputs' weights, so that no unit has a surplus.</summary>
    public void MakeFeasible(double[] weights, DeaModel model)
    {
        Array.Clear(costs);
        Array.Clear(gains);
        for (int j = 0; j < Columns.Length; j++)
        {
            double[] total = j < Inputs ? costs : gains;
            TensorPrimitives.MultiplyAdd(Columns[j], weights[j], total, total);
        }

        if (model == DeaModel.Bcc)
        {
            TensorPrimitives.Subtract(costs, gains, costs);
            weights[^1] = Math.Min(weights[^1], TensorPrimitives.Min<double>(costs));
            return;
        }

        TensorPrimitives.Divide(gains, costs, gains);
        if (TensorPrimitives.MaxNumber<double>(gains) is > 1 and var best)
            TensorPrimitives.Divide(weights.AsSpan(Inputs), best, weights.AsSpan(Inputs));
    }

    /// <summary>
    /// The bound that a combination of peers proves, and the combination at its proper scale. If it uses at most a times each of
    /// the unit's inputs and makes at least b times each output, then no weights score the unit above a / b.
    /// </summary>
    public (double Bound, DeaPeer[] Peers) Prove(int unit, IEnumerable<DeaPeer> found, DeaModel model, DeaOrientation orientation)
    {
        DeaPeer[] peers = [.. found.Where(peer => IsUseful(peer, unit, model))];
        double Multiple(double[] column) => peers.Sum(peer => peer.Share * column[peer.Unit]) / column[unit];
        double used = Columns[..Inputs].Where(column => column[unit] > 0).Max(Multiple);
        double made = Columns[Inputs..].Where(column => column[unit] > 0).Select(Multiple).Append(double.PositiveInfinity).Min();
        bool isInput = orientation == DeaOrientation.Input;
        double scale = model == DeaModel.Bcc ? peers.Sum(peer => peer.Share) : isInput ? made : used;

        double bound = model == DeaModel.Ccr ? used / made
            : isInput ? (made >= scale * (1 - Slack) ? used / scale : 1)
            : double.IsInfinity(made) ? 0
            : used <= scale * (1 + Slack) ? scale / made : 1;
        bound *= 1 + (2 * peers.Length + 4) * Epsilon;
        return bound < 1
            ? (bound, [.. peers.Select(peer => peer with { Share = peer.Share / scale }).Where(peer => peer.Share > 0)])
            : (1, [new DeaPeer(unit, 1)]);
    }

    private bool IsUseful(DeaPeer peer, int unit, DeaModel model) =>
        Columns[..Inputs].All(column => column[unit] > 0 || column[peer.Unit] == 0)
        && ((model == DeaModel.Bcc && peer.Share > Noise)
            || Columns.Any(column => column[unit] > 0 && peer.Share * column[peer.Unit] > Noise * column[unit]));
}

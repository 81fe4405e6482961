using FracKernel.Highs;

namespace FracKernel.Parametric;

/// <summary>
/// min offset + cost . x within bounds and rows, all scaled to about 1. Between solves, costs and bounds may be changed and rows
/// added or rewritten; each solve starts from the last basis.
/// </summary>
internal abstract class LinearProgram(int columns)
{
    private const double SmallestDual = 1e-14;
    private double[] duals = [];

    public double[] Cost { get; } = new double[columns];

    /// <summary>The objective's constant term.</summary>
    public double Offset { get; set; }

    public double[] Lower { get; } = new double[columns];

    public double[] Upper { get; } = new double[columns];

    public RowList Rows { get; } = new();

    public double[] Point { get; } = new double[columns];

    /// <summary>One for each row, 0 or more at a lower limit. If the program is infeasible, they are meant to show it.</summary>
    public Span<double> Duals
    {
        get
        {
            if (duals.Length < Rows.Count)
                duals = new double[2 * Rows.Count];
            return duals.AsSpan(0, Rows.Count);
        }
    }

    /// <summary>The error that any dual may have, as a part of the largest, beyond a few roundings of its own size.</summary>
    protected virtual double DualNoise => 0;

    /// <summary>
    /// Sets to zero the duals that are rounding beside the largest, and gives the error that any of them may have.
    /// </summary>
    public double DenoiseDuals()
    {
        double largest = Numbers.Largest(Duals);
        foreach (ref double dual in Duals)
            dual = Math.Abs(dual) > SmallestDual * largest ? dual : 0;
        return DualNoise * largest;
    }

    /// <summary>Solves, or stops after so many <paramref name="pivots"/> from one feasible vertex to the next.</summary>
    public abstract Outcome Solve(int pivots = int.MaxValue);

    /// <summary>Whether the last basis holds a row at one of its limits.</summary>
    public abstract bool IsBinding(int row);

    /// <summary>
    /// Removes the rows from <paramref name="first"/> on. The next rows that are added take the places in the basis of the
    /// <paramref name="survivors"/>, in order; every binding row must be among those.
    /// </summary>
    public abstract void Rewrite(int first, ReadOnlySpan<int> survivors);
}

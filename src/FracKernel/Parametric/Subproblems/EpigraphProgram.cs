using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using FracKernel.Highs;

namespace FracKernel.Parametric;

/// <summary>
/// The subproblem of many ratios: min s with f_i - level g_i &lt;= s divisor_i. The linear program holds only the pieces that
/// have been found violated, which the SIMD kernels look for, and it keeps its basis from one level to the next.
/// </summary>
internal sealed class EpigraphProgram : LevelProgram
{
    // The coefficient of s stays within this factor of a row's others. That changes the divisor, which any bound survives.
    private const double Spread = 1 << 24, IntegerSpread = 1 << 10;
    private const double Violation = 1e-13;

    private readonly Workspace workspace;
    private readonly Evaluation evaluation;
    private readonly bool holdsAll, isInteger;
    private readonly double[] room, divisors;
    private readonly List<Piece> pieces = [];
    private readonly List<double> rowScales = [];
    private readonly List<int> survivors = [];
    private readonly HashSet<Piece> held = [];
    private Recession? recession;
    private double level = double.NaN;

    public EpigraphProgram(Region region, Ratios ratios, Workspace workspace, bool allRows, bool[]? integer)
        : base(region, ratios, workspace.CreateProgram(region.Variables, 1, integer))
    {
        (this.workspace, evaluation) = (workspace, new Evaluation(ratios));
        (room, divisors) = (new double[region.Variables + 1], new double[ratios.Count]);
        (Program.Cost[^1], Program.Lower[^1], Program.Upper[^1]) = (1, double.NegativeInfinity, double.PositiveInfinity);
        (holdsAll, isInteger) = (allRows || ratios.Count <= region.Variables + 1, integer is not null);
    }

    public IReadOnlyList<Piece> Pieces => pieces;

    /// <summary>Each round of row generation takes the worst violator from each of so many runs of terms.</summary>
    private int Runs => Math.Min(Ratios.Count, Math.Max(4, Region.Variables / 2));

    public override Outcome Solve(double level, ReadOnlySpan<double> divisors)
    {
        if (level != this.level || !divisors.SequenceEqual(this.divisors))
        {
            this.level = level;
            divisors.CopyTo(this.divisors);
            Restate();
        }

        Outcome outcome;
        do
            outcome = Program.Solve();
        while (!holdsAll && outcome switch { Outcome.Optimal => AddViolated(), Outcome.Unbounded => AddBlocking(), _ => false });

        ReadOnlySpan<double> duals = ReadMultipliers(outcome);
        for (int k = 0; k < pieces.Count && outcome == Outcome.Optimal; k++)
            Certificate.AddWeight(Ratios, pieces[k], -duals[Region.Rows.Count + k] * rowScales[k] * Unit);
        return outcome;
    }

    /// <summary>Rewrites the rows for a new level, leaving out those that were slack if there are many.</summary>
    private void Restate()
    {
        int first = Region.Rows.Count;
        bool keepsAll = holdsAll || pieces.Count <= 2 * (Region.Variables + 1);
        List<Piece> next = [];
        survivors.Clear();
        for (int k = 0; k < pieces.Count; k++)
        {
            if (!keepsAll && !Program.IsBinding(first + k))
                continue;
            survivors.Add(first + k);
            next.Add(pieces[k]);
        }

        if (next.Count == 0)
            next.AddRange(holdsAll ? Ratios.Pieces() : WorstPieces(double.NegativeInfinity));
        Program.Rewrite(first, CollectionsMarshal.AsSpan(survivors));
        pieces.Clear();
        rowScales.Clear();
        held.Clear();
        Unit = ChooseUnit(next);
        AddAll(next);
    }

    /// <summary>
    /// The unit of s. The geometric mean of the rows' sizes over their divisors gives it coefficients near 1. But the smallest
    /// row limits how far s can fall, and a solver must not overlook that: least of all over the integers, where HiGHS is
    /// trusted.
    /// </summary>
    private double ChooseUnit(List<Piece> rows)
    {
        (long exponents, int count, int least) = (0, 0, int.MaxValue);
        foreach ((int term, _) in rows)
        {
            ReadOnlySpan<double> f = Ratios.Numerator(term), g = Ratios.Denominator(term);
            double size = Numbers.Largest(f[..^1]) + Math.Abs(level) * Numbers.Largest(g[..^1]);
            double constant = Math.Abs(f[^1]) + Math.Abs(level * g[^1]);
            size = (size > 0 ? Math.Max(size, constant / Spread) : constant) / divisors[term];
            if (double.IsNormal(size))
                (exponents, count, least) = (exponents + Math.ILogB(size), count + 1, Math.Min(least, Math.ILogB(size)));
        }

        return count == 0 ? 1 : Math.ScaleB(1, isInteger ? least : Math.Min((int)(exponents / count), least + 10));
    }

    private static double SizeOf(ReadOnlySpan<double> form) => Math.Max(Numbers.Largest(form[..^1]), Math.Abs(form[^1]) / Spread);

    private bool AddViolated() => AddAll(WorstPieces(Value + Violation * (Unit + Math.Abs(Value))));

    /// <summary>When the rows so far leave the program unbounded, adds those that decide whether it really is.</summary>
    private bool AddBlocking()
    {
        recession ??= new Recession(Region, Ratios, workspace);
        return recession.Descent(level) is null && AddAll(recession.DecisivePieces);
    }

    private List<Piece> WorstPieces(double threshold)
    {
        workspace.Budget.CheckAt(0, Ratios.Count * Ratios.WorkOfTerm / 16);
        ReadOnlySpan<double> excesses = evaluation.At(Point).Excesses(level, divisors);
        List<Piece> worst = [];
        for (int run = 0, first = 0; run < Runs; run++)
        {
            int end = (int)((run + 1L) * excesses.Length / Runs);
            double largest = TensorPrimitives.Max(excesses[first..end]);
            if (largest > threshold)
                worst.Add(Ratios.LargerPiece(first + excesses[first..end].IndexOf(largest), Point));
            first = end;
        }

        return worst;
    }

    private bool AddAll(IEnumerable<Piece> candidates)
    {
        int before = pieces.Count;
        foreach (Piece piece in holdsAll ? workspace.Budget.Watch(candidates, Ratios.WorkOfTerm) : candidates)
        {
            if (held.Add(piece))
                Add(piece);
        }

        return pieces.Count > before;
    }

    private void Add(Piece piece)
    {
        ReadOnlySpan<double> form = Ratios.Parametric(piece, level, room);
        double largest = SizeOf(form), slack = divisors[piece.Term] * Unit, spread = isInteger ? IntegerSpread : Spread;
        double scale = Numbers.InverseScale(Math.Max(largest, slack / spread));
        Program.Rows.Put(Ratios.Indices(piece.Term), form[..^1], scale);
        Program.Rows.Put(Region.Variables, -Math.Max(scale * slack, 1 / spread));
        Program.Rows.EndRow(double.NegativeInfinity, -scale * form[^1]);
        pieces.Add(piece);
        rowScales.Add(scale);
    }
}

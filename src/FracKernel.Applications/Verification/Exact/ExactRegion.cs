namespace FracKernel.Applications.Verification;

/// <summary>A polyhedron that holds a problem's region, and exact answers to what lies in it.</summary>
internal sealed class ExactRegion
{
    private readonly List<Inequality> inequalities = [];
    private readonly List<ExactSimplex.Row> wholeRows = [];
    private readonly Rational[] anchor;
    private readonly Action checkpoint;

    /// <param name="problem">The problem.</param>
    /// <param name="anchor">Where searches start.</param>
    /// <param name="checkpoint">Throws when it is time to stop.</param>
    public ExactRegion(ExactProblem problem, Rational[] anchor, Action checkpoint)
    {
        (this.anchor, this.checkpoint, Box) = (anchor, checkpoint, new Box(problem.Variables));
        RowSigns = [.. problem.Rows.Select(row => row.IsRatio ? 0 : 1)];
        foreach (ExactRow row in problem.Bounds.Concat(problem.Rows).Where(row => !row.IsRatio))
            Add(row, 1);
        ExactForm[] positive = problem.IsOpen ? [.. problem.Terms.Select(term => term.Denominator)] : [];
        inequalities.AddRange(positive.Where(g => g.IsLinear).Select(g => new Inequality(g.Affine, IsStrict: true)));
        Box.Narrow(inequalities, checkpoint);
        AddRatioRows(problem.Rows);
        IsRelaxed = problem.HasIntegers || RowSigns.Contains(0) || !positive.All(g => g.IsLinear);
    }

    public Box Box { get; }

    /// <summary>The proved sign of each row's denominator, zeros aside; 0 if there is none, and the row is left out.</summary>
    public int[] RowSigns { get; }

    /// <summary>Whether it has points that the problem's region has not, apart from zeros of denominators.</summary>
    public bool IsRelaxed { get; }

    /// <summary>A point that keeps some more inequalities too; null if it is proved that there is none.</summary>
    /// <exception cref="NotSupportedException">It needs a search, and there are too many variables.</exception>
    public Rational[]? FindPoint(params IReadOnlyList<Inequality> more)
    {
        checkpoint();
        if (more.Any(row => Box.Least(-1 * row.Form)?.Sign is { } sign && (sign > 0 || (sign == 0 && row.IsStrict))))
            return null;
        if (anchor.Length > ExactSimplex.MostVariables)
            throw new NotSupportedException($"this needs an exact search, which takes {ExactSimplex.MostVariables} variables");
        ExactSimplex.Row Whole(Inequality row)
        {
            checkpoint();
            return ExactSimplex.Row.Of(row, anchor);
        }

        while (wholeRows.Count < inequalities.Count)
            wholeRows.Add(Whole(inequalities[wholeRows.Count]));
        return ExactSimplex.FindPoint(wholeRows.Concat(more.Select(Whole)), anchor, checkpoint);
    }

    private void Add(ExactRow row, int sign) =>
        inequalities.AddRange(row.Sides.Select(side => new Inequality(row.Slack(side, sign))));

    // A row can be multiplied out once the rows so far keep its denominator on one side of zero.
    private void AddRatioRows(ExactRow[] rows)
    {
        for (int before = int.MaxValue; RowSigns.Count(sign => sign == 0) is > 0 and var open && open < before; before = open)
        {
            foreach ((int k, ExactRow row) in rows.Index().Where(pair => RowSigns[pair.Index] == 0))
            {
                int likely = row.Denominator.At(anchor).Sign < 0 ? -1 : 1;
                bool Keeps(int sign) => FindPoint(new Inequality(-sign * row.Denominator, IsStrict: true)) is null;
                RowSigns[k] = Keeps(likely) ? likely : Keeps(-likely) ? -likely : 0;
                if (RowSigns[k] != 0)
                    Add(row, RowSigns[k]);
            }
        }
    }
}

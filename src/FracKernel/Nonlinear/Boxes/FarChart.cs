namespace FracKernel.Nonlinear;

/// <summary>
/// A sector's coordinates. There each ratio is a monomial times a quotient that is finite at infinity, as a rule.
/// </summary>
internal sealed class FarChart : Chart
{
    private readonly (Polynomial Top, Polynomial Bottom, int[] Powers)[] ratios;
    private readonly Interval[] quotients;
    private readonly TaylorModel[] room;
    private readonly bool hasPoles;

    // Each is 0 or more, or 0 or less, on the region.
    private readonly List<(Polynomial Excess, Interval Limits)> rows = [];

    public FarChart(Goal goal, Polyhedron region, Sector sector)
        : base(goal, region)
    {
        (Sector, quotients) = (sector, new Interval[goal.Terms.Length]);
        room = [.. Enumerable.Range(0, 4).Select(_ => new TaylorModel(region.Variables))];
        ratios = Array.ConvertAll(goal.Terms, term =>
        {
            (Polynomial top, Polynomial bottom) = (new(term.Numerator.Quadric, sector), new(term.Denominator.Quadric, sector));
            (int above, int below) = (term.Numerator.IsRoot ? 2 : 1, term.Denominator.IsRoot ? 2 : 1);
            return (top, bottom, top.Factor.Zip(bottom.Factor, (up, down) => up / above - down / below).ToArray());
        });
        hasPoles = ratios.Any(ratio => ratio.Powers.Min() < 0);
        foreach (DenseRow row in region.Rows)
            AddLimits(new LinearForm(row.Slopes, 0), row.Limits);
        for (int j = 0; j < region.Variables; j++)
        {
            if (!sector.Chain.Contains(j) && sector.Exponents[j][sector.Chain[0]] != 0)
                AddLimits(new LinearForm([j], (double[])[1], 0), region.Box[j]);
        }
    }

    public Sector Sector { get; }

    public override void Expand(int term, Box box, TaylorModel ratio)
    {
        (Fraction fraction, int[] powers) = (Goal.Terms[term], ratios[term].Powers);
        Expand(fraction.Numerator, ratios[term].Top, box, Numerator);
        Expand(fraction.Denominator, ratios[term].Bottom, box, Denominator);
        ratio.SetQuotient(Numerator, Denominator);
        quotients[term] = ratio.Range;
        Polynomial.Multiply(Numerator, powers, 1, box, room[1], room[2]);
        Polynomial.Multiply(Denominator, powers, -1, box, room[1], room[2]);
        ratio.SetQuotient(Numerator, Denominator);
        ratio.Range = ratio.Range.Within(fraction.Numerator.Range / fraction.Denominator.Range);
    }

    public override void AddRows(Box box, BoxProgram program, Span<double> blame)
    {
        TaylorModel model = room[3];
        foreach ((Polynomial excess, Interval limits) in rows)
        {
            excess.Expand(box, Interval.All, model, room);
            if (model.Range.Lower >= limits.Lower && model.Range.Upper <= limits.Upper)
                continue;
            bool isBroken = model.Range.Upper < limits.Lower || model.Range.Lower > limits.Upper;
            model.Slopes.CopyTo(program.NextRow);
            program.EndRow(isBroken ? new Interval(double.MaxValue, double.PositiveInfinity) : limits - model.Offset);
            for (int j = 0; j < blame.Length && model.Variation > 0; j++)
                blame[j] += Math.Min(1, model.Offset.Width / model.Variation) * model.Dependence(j) / model.Variation;
        }
    }

    /// <summary>
    /// Multiplies the sum less the level by the least monomial that keeps every term finite, and looks at its sign.
    /// </summary>
    public override bool ReachesAtPole(Box box, double level)
    {
        if (Goal.Aggregate != Aggregate.Sum || !hasPoles || !double.IsFinite(level))
            return false;
        int Power(int term, int j) => (Goal.Terms[term].Transform == Transform.Square ? 2 : 1) * ratios[term].Powers[j];
        int[] clearing =
            [.. box.Sides.Select((_, j) => Math.Max(0, Enumerable.Range(0, ratios.Length).Max(term => -Power(term, j))))];
        Interval excess = -level * Polynomial.Monomial(clearing, 1, box.Sides);
        for (int term = 0; term < ratios.Length; term++)
        {
            int[] powers = [.. clearing.Select((power, j) => power + Power(term, j))];
            excess += Goal.Terms[term].Of(quotients[term]) * Polynomial.Monomial(powers, 1, box.Sides);
        }

        // A tiny level's product can underflow to zero.
        return excess.Lower > 0 || (excess.Lower == 0 && level <= 0);
    }

    /// <summary>
    /// A monomial varies by the same share however near to zero a box is cut, so blame alone would starve other sides.
    /// </summary>
    public override void Temper(Box box, Span<double> blame)
    {
        double Share(int j) => box.Sides[j].Width / Sector.Sides[j].Width;
        (int worst, int widest) = (0, -1);
        for (int j = 0; j < blame.Length; j++)
        {
            worst = blame[j] > blame[worst] ? j : worst;
            widest = blame[j] > 0 && (widest < 0 || Share(j) > Share(widest)) ? j : widest;
        }

        if (widest >= 0 && Sector.Chain.Contains(worst) && Share(widest) > 2 * Math.Sqrt(Share(worst)))
            blame[widest] = 2 * blame[worst];
    }

    private void AddLimits(LinearForm form, Interval limits)
    {
        Polynomial Excess(double limit) => new(new Quadric(form.WithConstant(-limit), []), Sector);
        if (double.IsFinite(limits.Lower))
            rows.Add((Excess(limits.Lower), limits.Width == 0 ? 0 : Interval.NonNegative));
        if (double.IsFinite(limits.Upper) && limits.Width > 0)
            rows.Add((Excess(limits.Upper), -Interval.NonNegative));
    }

    private void Expand(Form form, Polynomial polynomial, Box box, TaylorModel model)
    {
        // A quadric's monomial has no positive powers.
        Interval known = form.Inner * Polynomial.Monomial(polynomial.Factor, -1, box.Sides);
        polynomial.Expand(box, known, form.IsRoot ? Radicand : model, room);
        if (form.IsRoot)
            model.SetRoot(Radicand);
    }
}

namespace FracKernel.Applications.Verification;

/// <summary>Bounds on each variable that hold on the whole region.</summary>
internal sealed class Box(IReadOnlyList<Variable> variables)
{
    private readonly double[] lower = [.. variables.Select(variable => variable.Lower)];
    private readonly double[] upper = [.. variables.Select(variable => variable.Upper)];

    /// <summary>Where a slope of this sign is least; it may be infinite.</summary>
    public double LowEnd(int variable, int sign) => sign > 0 ? lower[variable] : upper[variable];

    /// <summary>The least value of a form; null if it has none.</summary>
    public Rational? Least(Affine form) => Split(form) is (var least, []) ? least : default(Rational?);

    /// <summary>Replaces infinite bounds by those that single rows imply, rounded outwards.</summary>
    public void Narrow(IEnumerable<Inequality> rows, Action checkpoint)
    {
        int Open() => lower.Count(double.IsInfinity) + upper.Count(double.IsInfinity);
        for (int before = int.MaxValue; Open() is > 0 and var open && open < before; before = open)
        {
            foreach (Inequality row in rows)
            {
                checkpoint();
                Narrow(-1 * row.Form);
            }
        }
    }

    // From form <= 0: a_j x_j <= -(the least of the other terms).
    private void Narrow(Affine form)
    {
        (Rational least, List<int> endless) = Split(form);
        foreach ((int j, Rational slope) in endless.Count > 1 ? [] : form.Slopes)
        {
            if (double.IsFinite(LowEnd(j, -slope.Sign)) || (endless is [var only] && only != j))
                continue;
            Rational limit = -(endless is [] ? least - slope * LowEnd(j, slope.Sign) : least) / slope;
            if (slope.Sign > 0)
                upper[j] = limit.RoundUp();
            else
                lower[j] = limit.RoundDown();
        }
    }

    /// <summary>The least sum of the terms that have a least value, and the variables of the others.</summary>
    private (Rational Least, List<int> Endless) Split(Affine form)
    {
        (Rational least, List<int> endless) = (form.Constant, []);
        foreach ((int j, Rational slope) in form.Slopes)
        {
            if (LowEnd(j, slope.Sign) is var end && double.IsFinite(end))
                least += slope * end;
            else
                endless.Add(j);
        }

        return (least, endless);
    }
}

using FracKernel.Highs;
using FracKernel.Problems;

namespace FracKernel.Parametric;

/// <summary>Bounds, integrality and rows in local coordinates. Each row is scaled to a largest entry of about 1.</summary>
internal sealed class Region
{
    /// <summary>A bound beyond this is no help against rounding, and is treated much like a missing one.</summary>
    public const double Far = 1 << 20;

    private const double RelativeBreach = 1e-10, AbsoluteBreach = 1e-11, Cancelled = 1e-13;
    private const int PropagationPasses = 8;
    private readonly List<double> rowScales = [];

    public Region(Problem problem, Frame frame, Budget? budget = null)
        : this(problem.Variables.Length)
    {
        for (int j = 0; j < Variables; j++)
            (Lower[j], Upper[j]) = (frame.LowerOf(j), frame.UpperOf(j));
        if (problem.Variables.Any(variable => variable.IsInteger))
            Integer = [.. problem.Variables.Select(variable => variable.IsInteger)];
        IsPlainlyEmpty = frame.BoundsCross;
        foreach (Constraint row in problem.Constraints)
        {
            budget?.CheckAt(Rows.Count, 256 + 32L * row.Form.Coefficients.Length);
            Add(row, frame);
        }

        Propagate();
    }

    private Region(int n) =>
        (Lower, Upper, ImpliedLower, ImpliedUpper) = (new double[n], new double[n], new double[n], new double[n]);

    public int Variables => Lower.Length;

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>The bounds again, with those that are missing or far replaced where the rows imply nearer ones.</summary>
    public double[] ImpliedLower { get; }

    /// <inheritdoc cref="ImpliedLower"/>
    public double[] ImpliedUpper { get; }

    /// <summary>A flag for each variable; null if all are continuous.</summary>
    public bool[]? Integer { get; private init; }

    public RowList Rows { get; } = new();

    /// <summary>Whether limits cross, or a row without variables fails.</summary>
    public bool IsPlainlyEmpty { get; private set; }

    public bool IsKnownBounded =>
        !ImpliedLower.Contains(double.NegativeInfinity) && !ImpliedUpper.Contains(double.PositiveInfinity);

    /// <summary>The factor by which a row was multiplied.</summary>
    public double ScaleOf(int row) => rowScales[row];

    /// <summary>This region with more rows lower &lt;= form &lt;= upper.</summary>
    public Region With(params IEnumerable<(AffineForm Form, double Lower, double Upper)> rows)
    {
        var smaller = new Region(Variables) { Integer = Integer, IsPlainlyEmpty = IsPlainlyEmpty };
        Lower.CopyTo(smaller.Lower);
        Upper.CopyTo(smaller.Upper);
        smaller.Rows.AddAll(Rows);
        smaller.rowScales.AddRange(rowScales);
        foreach ((AffineForm form, double lower, double upper) in rows)
            smaller.Add(form, lower - form.Constant, upper - form.Constant);
        smaller.Propagate();
        return smaller;
    }

    /// <summary>The directions in which the region is unbounded, cut off by the unit cube.</summary>
    public Region Cone()
    {
        static double ThroughOrigin(double limit) => double.IsFinite(limit) ? 0 : limit;
        var cone = new Region(Variables);
        for (int j = 0; j < Variables; j++)
        {
            (cone.Lower[j], cone.Upper[j]) =
                (Math.Sign(ThroughOrigin(ImpliedLower[j])), Math.Sign(ThroughOrigin(ImpliedUpper[j])));
        }

        for (int row = 0; row < Rows.Count; row++)
        {
            cone.Rows.Put(Rows.Indices(row), Rows.Values(row));
            cone.Rows.EndRow(ThroughOrigin(Rows.Lower[row]), ThroughOrigin(Rows.Upper[row]));
        }

        cone.Propagate();
        return cone;
    }

    /// <summary>A copy of a solver's point, within the bounds and rounded where it must be; null if it breaks a row.</summary>
    public double[]? Admit(ReadOnlySpan<double> candidate)
    {
        double[] u = new double[Variables];
        for (int j = 0; j < u.Length; j++)
        {
            double value = Integer?[j] == true ? Math.Round(candidate[j]) : candidate[j];
            u[j] = Math.Abs(value - Lower[j]) <= Cancelled * Math.Abs(value) + Numbers.Epsilon ? Lower[j]
                : Math.Abs(value - Upper[j]) <= Cancelled * Math.Abs(value) + Numbers.Epsilon ? Upper[j]
                : Math.Clamp(value, Lower[j], Upper[j]);
        }

        return double.IsFinite(Numbers.Dot(u, u)) && HoldsRows(u, RelativeBreach, AbsoluteBreach) ? u : null;
    }

    /// <summary>Whether a point holds the rows all but to rounding, which is closer than <see cref="Admit"/> asks.</summary>
    public bool HoldsClosely(ReadOnlySpan<double> u) => HoldsRows(u, Cancelled, Cancelled);

    /// <summary>For a cone: a copy of a direction without its noise; null if nothing is left, or if it breaks a row.</summary>
    public double[]? AdmitRay(ReadOnlySpan<double> candidate)
    {
        double largest = Numbers.Largest(candidate[..Variables]);
        double[] ray = new double[Variables];
        foreach (double noise in (ReadOnlySpan<double>)[Cancelled, 1e-9])
        {
            for (int j = 0; j < ray.Length; j++)
                ray[j] = Math.Abs(candidate[j]) > noise * largest ? Math.Clamp(candidate[j] / largest, Lower[j], Upper[j]) : 0;
            if (Numbers.Largest(ray) > 0.5 && HoldsRows(ray, RelativeBreach, 0))
                return ray;
        }

        return null;
    }

    private bool HoldsRows(ReadOnlySpan<double> u, double relative, double absolute)
    {
        for (int row = 0; row < Rows.Count; row++)
        {
            ReadOnlySpan<int> indices = Rows.Indices(row);
            ReadOnlySpan<double> values = Rows.Values(row);
            double activity = Numbers.Dot(indices, values, u), allowed = 0;
            double breach = Math.Max(Rows.Lower[row] - activity, activity - Rows.Upper[row]);

            // Integers are exact, so a big M beside them excuses nothing.
            for (int k = 0; k < values.Length && breach > 0; k++)
            {
                allowed += Math.Abs(values[k]) * (Integer?[indices[k]] == true
                    ? Cancelled * Math.Abs(u[indices[k]])
                    : relative * Math.Abs(u[indices[k]]) + absolute);
            }

            if (!(breach <= allowed))
                return false;
        }

        return true;
    }

    // Decimals that add up on paper may not in binary. Where no continuous variable can make up for that, the limits do.
    private void Add(Constraint row, Frame frame)
    {
        AffineForm form = frame.ToLocal(row.Form);
        double rounding = 4 * Numbers.Epsilon * Numbers.Magnitude(row.Form, frame.Centre);
        double slack = form.Slopes.Length == 0 || Integer is not null ? rounding : 0;
        double Shifted(double limit) => double.IsFinite(limit) ? -Numbers.Accurate(row.Form, frame.Centre, -limit) : limit;
        (double lower, double upper) = (Shifted(row.Lower) - slack, Shifted(row.Upper) + slack);
        IsPlainlyEmpty |= row.Lower > row.Upper;
        Add(form, lower > 0 && lower <= rounding ? 0 : lower, upper < 0 && upper >= -rounding ? 0 : upper);
    }

    /// <summary>Adds limits on the slopes of a form.</summary>
    private void Add(AffineForm form, double lower, double upper)
    {
        double largest = Numbers.Largest(form.Slopes), scale = Numbers.InverseScale(largest);
        if (largest == 0)
        {
            IsPlainlyEmpty |= lower > 0 || upper < 0;
            (lower, upper) = (double.NegativeInfinity, double.PositiveInfinity);
        }

        Rows.Put(form.Indices, form.Slopes, scale);
        Rows.EndRow(scale * lower, scale * upper);
        rowScales.Add(scale);
    }

    private void Propagate()
    {
        Lower.CopyTo(ImpliedLower);
        Upper.CopyTo(ImpliedUpper);
        bool changed = Numbers.Largest(Lower) > Far || Numbers.Largest(Upper) > Far;
        for (int pass = 0; pass < PropagationPasses && changed; pass++)
        {
            changed = false;
            for (int row = 0; row < Rows.Count; row++)
                changed |= Imply(row, 1, Rows.Upper[row]) | Imply(row, -1, -Rows.Lower[row]);
        }
    }

    /// <summary>From sign a . u &lt;= limit: each term is at most the limit less the least values of the others.</summary>
    private bool Imply(int row, int sign, double limit)
    {
        ReadOnlySpan<int> indices = Rows.Indices(row);
        ReadOnlySpan<double> values = Rows.Values(row);
        double Least(int j, double slope) => slope == 0 ? 0 : slope * (slope > 0 ? ImpliedLower[j] : ImpliedUpper[j]);
        (double room, double size, int open) = (limit, Math.Abs(limit), 0);
        for (int k = 0; k < values.Length && open < 2 && double.IsFinite(limit); k++)
        {
            double least = Least(indices[k], sign * values[k]);
            (room, size, open) = double.IsFinite(least) ? (room - least, size + Math.Abs(least), open) : (room, size, open + 1);
        }

        bool changed = false;
        for (int k = 0; k < values.Length && open < 2 && double.IsFinite(limit); k++)
        {
            double slope = sign * values[k], least = Least(indices[k], slope);
            ref double bound = ref slope > 0 ? ref ImpliedUpper[indices[k]] : ref ImpliedLower[indices[k]];
            if (slope == 0 || Math.Abs(bound) <= Far || (open == 1 && double.IsFinite(least)))
                continue;
            double implied = (room + (open == 0 ? least : 0) + (values.Length + 4) * Numbers.Epsilon * size) / slope;
            if (slope > 0 ? implied < bound : implied > bound)
                (bound, changed) = (implied, true);
        }

        return changed;
    }
}

using FracKernel.Parametric;
using FracKernel.Simd;

namespace FracKernel.Nonlinear;

/// <summary>
/// A function on the feasible points of a box: a quadratic in the box's local coordinates, a bound on the distance between the
/// two, and a range. The distance covers truncation and rounding, and shrinks as the cube of the box.
/// </summary>
/// <remarks>The coefficients are the constant, the n slopes, and those of h_j h_k for k &lt;= j.</remarks>
internal sealed class TaylorModel(int n)
{
    // Covers the rounding of the sums of absolute values that errors are made from.
    private const double Inflation = 1 + 1e-9;
    private const double Roundings = 4 * Numbers.Epsilon;
    private readonly double[] terms = new double[(n + 1) * (n + 2) / 2];

    // The absolute sums of the slopes and of the second-order coefficients.
    private double first, second;

    public ref double Constant => ref terms[0];

    public Span<double> Slopes => terms.AsSpan(1, n);

    /// <summary>Infinite if only the range is known.</summary>
    public double Error { get; set; }

    public Interval Range { get; set; }

    /// <summary>The most by which the quadratic differs from its constant.</summary>
    public double Variation => first + second;

    /// <summary>The most by which the quadratic differs from its tangent.</summary>
    public double Bend => second;

    public double Norm => Math.Abs(terms[0]) + first + second;

    /// <summary>The range of the function less its slopes' part.</summary>
    public Interval Offset => Interval.About(terms[0], Inflation * (second + Error));

    /// <summary>The quadratic's mean on the box.</summary>
    public double Mean
    {
        get
        {
            double trace = 0;
            for (int j = 0; j < n; j++)
                trace += this[j, j];
            return terms[0] + trace / 3;
        }
    }

    /// <summary>The coefficient of h_row h_column, for column &lt;= row.</summary>
    public ref double this[int row, int column] => ref terms[1 + n + row * (row + 1) / 2 + column];

    /// <summary>The absolute sum of the coefficients that a coordinate has a part in.</summary>
    public double Dependence(int j)
    {
        double sum = Math.Abs(terms[1 + j]);
        for (int k = 0; k < n && second > 0; k++)
            sum += Math.Abs(k <= j ? this[j, k] : this[k, j]);
        return sum;
    }

    public void SetConstant(double value)
    {
        Array.Clear(terms);
        (terms[0], first, second, Error, Range) = (value, 0, 0, 0, value);
    }

    public void SetCoordinate(Box box, int j)
    {
        SetConstant(box.Centre[j]);
        (Slopes[j], first, Range) = (box.Radius[j], box.Radius[j], box.Sides[j]);
    }

    public void SetQuadric(in Quadric quadric, Box box, Interval known)
    {
        if (quadric.IsAffine)
        {
            SetAffine(quadric, box, known);
            return;
        }

        Array.Clear(terms);
        terms[0] = quadric.At(box.Centre);
        quadric.Differentiate(box.Centre, Slopes);
        for (int j = 0; j < n; j++)
            terms[1 + j] *= box.Radius[j];
        foreach ((int row, int column, double value) in quadric.Products)
            this[row, column] += value * box.Radius[row] * box.Radius[column];
        Measure();
        Finish(Roundings * Norm + quadric.Doubt * quadric.SizeAt(box.Reach), quadric.Over(box.Sides).Within(known));
    }

    public void SetProduct(TaylorModel a, TaylorModel b)
    {
        for (int k = 1; k < terms.Length; k++)
            terms[k] = a.terms[0] * b.terms[k] + b.terms[0] * a.terms[k];
        terms[0] = a.terms[0] * b.terms[0];
        AddOuter(1, a.Slopes, b.Slopes);
        Measure();
        double truncated = a.first * b.second + a.second * b.Variation;
        Finish(
            truncated + a.Error * (b.Norm + b.Error) + b.Error * a.Norm + Roundings * a.Norm * b.Norm,
            a == b ? a.Range.Square() : a.Range * b.Range);
    }

    /// <summary>With q the series of f / g to second order, f / g - q = (f - q g) / g.</summary>
    public void SetQuotient(TaylorModel f, TaylorModel g)
    {
        double inverse = 1 / g.terms[0], ratio = terms[0] = f.terms[0] * inverse;
        for (int k = 1; k < terms.Length; k++)
            terms[k] = (f.terms[k] - ratio * g.terms[k]) * inverse;
        AddOuter(-inverse, Slopes, g.Slopes);
        Measure();
        double truncated = first * g.second + second * g.Variation;
        Finish((truncated + f.Error + Norm * g.Error + Roundings * (f.Norm + Norm * g.Norm)) / g.Range.Least, f.Range / g.Range);
    }

    /// <summary>With s the series of the root, sqrt f - s = (f - s^2) / (sqrt f + s). Near f = 0 a secant is closer.</summary>
    public void SetRoot(TaylorModel f)
    {
        double inverse = 0.5 / (terms[0] = Math.Sqrt(f.terms[0]));
        for (int k = 1; k < terms.Length; k++)
            terms[k] = f.terms[k] * inverse;
        AddOuter(-inverse, Slopes, Slopes);
        Measure();
        Interval root = f.Range.Root();
        double residual = second * (first + Variation) + f.Error + Roundings * (f.Norm + Norm * Norm);
        double series = residual / (root + Interval.About(terms[0], Inflation * Variation)).Least;
        double sum = root.Lower + root.Upper, sag = root.Width * root.Width / (8 * sum);
        double secant = sag + (f.Error + Math.Max(0, -f.Range.Lower) + Roundings * f.Norm) / sum + Roundings * sum;
        if (!(series <= secant))
        {
            SetConstant(root.Lower * root.Upper / sum + sag);
            Small.AddScaled(terms, 1 / sum, f.terms);
            Measure();
        }

        Finish(series <= secant ? series : secant, root);
    }

    /// <summary>Adds a multiple of another model, with its error. <see cref="Close"/> must follow the last one.</summary>
    public void Add(double factor, TaylorModel other)
    {
        Small.AddScaled(terms, factor, other.terms);
        Error += Math.Abs(factor) * other.Error;
    }

    /// <summary>
    /// Ends a sum of so many parts, whose norms add up to <paramref name="size"/>, and which is within a range.
    /// </summary>
    public void Close(int parts, double size, Interval range)
    {
        Measure();
        Finish(Error + (parts / 2 + 4) * Numbers.Epsilon * size, range);
    }

    public void CopyFrom(TaylorModel other)
    {
        other.terms.CopyTo(terms, 0);
        (first, second, Error, Range) = (other.first, other.second, other.Error, other.Range);
    }

    /// <summary>The same in one pass, since most forms are affine.</summary>
    private void SetAffine(in Quadric quadric, Box box, Interval known)
    {
        for (int k = 1; k < terms.Length; k++)
            terms[k] = 0;
        ReadOnlySpan<double> coefficients = quadric.Linear.Coefficients;
        (Lanes64 high, Lanes64 low, double slopes, double size) =
            (quadric.Linear.Constant, 0, 0, Math.Abs(quadric.Linear.Constant));
        for (int k = 0; k < coefficients.Length; k++)
        {
            int j = quadric.Linear.IndexOf(k);
            Compensated.AddProduct<Lanes64>(ref high, ref low, coefficients[k], box.Centre[j]);
            slopes += Math.Abs(terms[1 + j] = coefficients[k] * box.Radius[j]);
            size += Math.Abs(coefficients[k]) * box.Reach[j];
        }

        (terms[0], first, second) = (Lanes64.Sum(high + low), slopes, 0);
        Finish(Roundings * Norm + quadric.Doubt * size, known);
    }

    /// <summary>Adds factor (a . h) (b . h).</summary>
    private void AddOuter(double factor, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        for (int j = 0, place = 1 + n; j < n; j++)
        {
            for (int k = 0; k < j; k++)
                terms[place++] += factor * (a[j] * b[k] + a[k] * b[j]);
            terms[place++] += factor * a[j] * b[j];
        }
    }

    private void Measure()
    {
        (double slopes, double products) = (0, 0);
        for (int k = 1; k <= n; k++)
            slopes += Math.Abs(terms[k]);
        for (int k = n + 1; k < terms.Length; k++)
            products += Math.Abs(terms[k]);
        (first, second) = (slopes, products);
    }

    /// <summary>Sets the error, and cuts a range by the model's own: exact in each coordinate, plus the mixed products.</summary>
    private void Finish(double error, Interval range)
    {
        (Error, Range) = (double.IsFinite(error + Norm) ? Inflation * error : double.PositiveInfinity, range);
        if (second == 0 || double.IsInfinity(Error))
        {
            Range = Interval.About(terms[0], (1 + n * Numbers.Epsilon) * first + Error).Within(range);
            return;
        }

        static double Rise(double slope, double bend) => slope < -2 * bend ? slope * (slope / (-4 * bend)) : slope + bend;
        (double below, double above, double mixed) = (0, 0, second);
        for (int j = 0; j < n; j++)
        {
            (double slope, double bend) = (Math.Abs(terms[1 + j]), this[j, j]);
            (below, above, mixed) = (below + Rise(slope, -bend), above + Rise(slope, bend), mixed - Math.Abs(bend));
        }

        double rest = mixed + Error + (terms.Length + 4) * Numbers.Epsilon * Variation;
        Range = Interval.Outward(terms[0] - (below + rest), terms[0] + (above + rest)).Within(range);
    }
}

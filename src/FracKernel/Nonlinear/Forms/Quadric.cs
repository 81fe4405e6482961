using FracKernel.Parametric;
using FracKernel.Simd;

namespace FracKernel.Nonlinear;

/// <summary>The part Value x_Row x_Column of a quadratic, with Row &gt;= Column. They are listed by rising row.</summary>
internal readonly record struct Product(int Row, int Column, double Value);

/// <summary>A sparse polynomial of degree 2 or less, whose coefficients are the problem's own, without any rounding.</summary>
internal readonly struct Quadric(LinearForm linear, Product[] products)
{
    // What cancels to less than this part of its terms along a ray counts as zero; a ray's own error enters squared.
    private const double Cancelled = 1e-11, CancelledSquare = 1e-14;

    // The error that a ray may have when a square cancels along it.
    private const double RayError = 1e-6;

    public readonly LinearForm Linear = linear;

    public Product[] Products => products;

    public bool IsAffine => products.Length == 0;

    /// <summary>
    /// A value or a slope from this type is off by one rounding of its own, and by this part of the absolute sum of its terms.
    /// </summary>
    public double Doubt => Count * Count * (4 * Numbers.Epsilon * Numbers.Epsilon);

    private double Count => Linear.Coefficients.Length + products.Length + 2;

    public static Quadric Of(in LinearForm linear, ReadOnlySpan<double> matrix, int n)
    {
        if (matrix.IsEmpty)
            return new Quadric(linear, []);
        List<Product> products = [];
        for (int j = 0; j < n; j++)
        {
            for (int k = 0; k <= j; k++)
            {
                // Where the sum of two mirrored entries is rounded, what it loses is a product of its own.
                double below = matrix[j * n + k], above = k < j ? matrix[k * n + j] : 0, sum = below + above, added = sum - below;
                double lost = below - (sum - added) + (above - added);
                if (sum != 0)
                    products.Add(new Product(j, k, sum));
                if (lost != 0)
                    products.Add(new Product(j, k, lost));
            }
        }

        return new Quadric(linear, [.. products]);
    }

    /// <summary>The products of the quadratic form in one more variable, the last, which is this where that is 1.</summary>
    public Product[] Homogenize()
    {
        int count = Linear.Coefficients.Length;
        int unit = 1 + Math.Max(IsAffine ? 0 : products[^1].Row, count == 0 ? 0 : Linear.IndexOf(count - 1));
        List<Product> added = [];
        for (int k = 0; k < count; k++)
            added.Add(new Product(unit, Linear.IndexOf(k), Linear.Coefficients[k]));
        added.Add(new Product(unit, unit, Linear.Constant));
        return [.. products, .. added.Where(product => product.Value != 0)];
    }

    /// <summary>The value, as if computed in twice the precision and then rounded.</summary>
    public double At(ReadOnlySpan<double> x)
    {
        ReadOnlySpan<double> slopes = Linear.Coefficients;
        Lanes64 high = Linear.Constant, low = 0;
        for (int k = 0; k < slopes.Length; k++)
            Compensated.AddProduct<Lanes64>(ref high, ref low, slopes[k], x[Linear.IndexOf(k)]);
        foreach ((int row, int column, double value) in products)
        {
            double part = value * x[row];
            Compensated.AddProduct<Lanes64>(ref high, ref low, part, x[column]);
            low += Math.FusedMultiplyAdd(value, x[row], -part) * x[column];
        }

        return Lanes64.Sum(high + low);
    }

    /// <summary>Writes the gradient, as accurately.</summary>
    public void Differentiate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Linear.CopyCoefficientsTo(gradient);
        if (IsAffine)
            return;
        Span<double> lost = x.Length <= 64 ? stackalloc double[x.Length] : new double[x.Length];
        foreach ((int row, int column, double value) in products)
        {
            Accumulate(ref gradient[row], ref lost[row], value, x[column]);
            Accumulate(ref gradient[column], ref lost[column], value, x[row]);
        }

        Small.AddScaled(gradient, 1, lost);
    }

    /// <summary>The absolute sum of the terms.</summary>
    public double SizeAt(ReadOnlySpan<double> x)
    {
        double size = Numbers.Magnitude(Linear, x);
        foreach ((int row, int column, double value) in products)
            size += Math.Abs(value * x[row] * x[column]);
        return size;
    }

    /// <summary>Adds a multiple of the absolute sum of the terms of each slope.</summary>
    public void AddSlopeSizes(ReadOnlySpan<double> x, double factor, Span<double> sizes)
    {
        for (int k = 0; k < Linear.Coefficients.Length; k++)
            sizes[Linear.IndexOf(k)] += Math.Abs(factor * Linear.Coefficients[k]);
        foreach ((int row, int column, double value) in products)
        {
            sizes[row] += Math.Abs(factor * value * x[column]);
            sizes[column] += Math.Abs(factor * value * x[row]);
        }
    }

    /// <summary>The sum of the terms' ranges on a box, which may be infinite.</summary>
    public Interval Over(ReadOnlySpan<Interval> box)
    {
        Interval range = Linear.Constant;
        ReadOnlySpan<double> slopes = Linear.Coefficients;
        for (int k = 0; k < slopes.Length; k++)
            range += slopes[k] * box[Linear.IndexOf(k)];
        foreach ((int row, int column, double value) in products)
            range += value * (row == column ? box[row].Square() : box[row] * box[column]);
        return range;
    }

    /// <summary>The leading term of the value at x + t ray, as a polynomial in t.</summary>
    public (double Coefficient, double Degree) Along(ReadOnlySpan<double> x, ReadOnlySpan<double> ray)
    {
        var curvature = new Quadric(default, products);
        if (curvature.At(ray) is var second && Math.Abs(second) > CancelledSquare * curvature.SizeAt(ray))
            return (second, 2);

        // The slope is the same all along the line. Far out huge terms hide it, so it is also read nearest to the origin.
        double[] foot = x.ToArray();
        Small.AddScaled(foot, -Compensated.Dot(x, ray) / Compensated.Dot(ray, ray), ray);
        return (SlopeAlong(x, ray) ?? SlopeAlong(foot, ray)) is { } first ? (first, 1) : (At(x), 0);
    }

    private static void Accumulate(ref double sum, ref double lost, double left, double right)
    {
        Lanes64 high = sum, low = lost;
        Compensated.AddProduct<Lanes64>(ref high, ref low, left, right);
        (sum, lost) = (Lanes64.Sum(high), Lanes64.Sum(low));
    }

    /// <summary>The slope along a ray; null if the ray's error and the rounding of the coefficients can explain it.</summary>
    private double? SlopeAlong(ReadOnlySpan<double> x, ReadOnlySpan<double> ray)
    {
        double[] gradient = new double[x.Length], sizes = new double[x.Length];
        Differentiate(x, gradient);
        AddSlopeSizes(x, 1, sizes);
        (double slope, double size) = (Compensated.Dot(gradient, ray), Small.AbsDot(sizes, ray));
        double noise = Math.Min(Cancelled * size, RayError * Small.AbsDot(gradient, ray) + CancelledSquare * size);
        return Math.Abs(slope) > noise ? slope : null;
    }
}

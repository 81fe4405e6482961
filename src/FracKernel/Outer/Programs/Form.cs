using FracKernel.Parametric;

namespace FracKernel.Outer;

/// <summary>A sparse linear function of a program's columns.</summary>
/// <param name="Indices">The columns, rising.</param>
/// <param name="Values">Their coefficients.</param>
/// <param name="Sizes">The absolute terms that each coefficient was summed from, which bound its rounding error.</param>
internal sealed record Form(int[] Indices, double[] Values, double[] Sizes)
{
    /// <summary>A slope along a ray that is below this part of the terms that cancel in it is zero.</summary>
    private const double Flat = 1e-11;

    public static Form Of(int[] indices, double[] values) => new(indices, values, Array.ConvertAll(values, Math.Abs));

    /// <summary>From slopes and then a constant, which becomes the coefficient of the column <paramref name="unit"/>.</summary>
    public static Form Homogeneous(ReadOnlySpan<int> indices, ReadOnlySpan<double> form, int unit)
    {
        (List<int> used, List<double> values) = ([], []);
        for (int k = 0; k < form.Length; k++)
        {
            if (form[k] == 0)
                continue;
            used.Add(k < indices.Length ? indices[k] : unit);
            values.Add(form[k]);
        }

        return Of([.. used], [.. values]);
    }

    /// <summary>The sum of some forms, in twice the precision.</summary>
    public static Form Sum(IEnumerable<Form> forms)
    {
        if (forms is IReadOnlyList<Form> and [var only])
            return only;
        var sums = new SortedDictionary<int, (double High, double Low, double Size)>();
        foreach (Form form in forms)
        {
            foreach ((int k, int column) in form.Indices.Index())
            {
                (double high, double low, double size) = sums.GetValueOrDefault(column);
                double next = high + form.Values[k], taken = next - high;
                sums[column] = (next, low + (high - (next - taken) + (form.Values[k] - taken)), size + form.Sizes[k]);
            }
        }

        return new([.. sums.Keys], [.. sums.Values.Select(sum => sum.High + sum.Low)], [.. sums.Values.Select(sum => sum.Size)]);
    }

    public static Form operator *(double factor, Form form) => new(
        form.Indices,
        Array.ConvertAll(form.Values, value => factor * value),
        Array.ConvertAll(form.Sizes, size => Math.Abs(factor) * size));

    public double At(ReadOnlySpan<double> y) => Numbers.Dot(Indices, Values, y);

    /// <summary>The sum of the absolute terms at a point, which bounds the rounding there.</summary>
    public double SizeAt(ReadOnlySpan<double> y) => Numbers.Magnitude(Indices, Sizes, y);

    /// <summary>The least and greatest values on a box, rounded outwards.</summary>
    public (double Least, double Greatest) RangeOn(double[] lower, double[] upper)
    {
        (double least, double greatest, double rounding) = (0, 0, (Indices.Length + 8) * Numbers.Epsilon);
        foreach ((int k, int j) in Indices.Index())
        {
            (double down, double up) = Values[k] > 0 ? (lower[j], upper[j]) : (upper[j], lower[j]);
            least += Values[k] * down - rounding * Sizes[k] * Math.Abs(down);
            greatest += Values[k] * up + rounding * Sizes[k] * Math.Abs(up);
        }

        return (least, greatest);
    }

    /// <summary>The slope along a ray, or zero if it is only rounding.</summary>
    public double Along(ReadOnlySpan<double> ray) =>
        At(ray) is var slope && Math.Abs(slope) > Flat * SizeAt(ray) ? slope : 0;

    /// <summary>The dot product with another form, over the first <paramref name="columns"/> columns.</summary>
    public double Dot(Form other, int columns)
    {
        double sum = 0;
        for (int k = 0, place = 0; k < Indices.Length && Indices[k] < columns; k++)
        {
            while (place < other.Indices.Length && other.Indices[place] < Indices[k])
                place++;
            sum += place < other.Indices.Length && other.Indices[place] == Indices[k] ? Values[k] * other.Values[place] : 0;
        }

        return sum;
    }

    /// <summary>The coefficients of the first <paramref name="columns"/> columns.</summary>
    public double[] Slopes(int columns)
    {
        double[] slopes = new double[columns];
        for (int k = 0; k < Indices.Length && Indices[k] < columns; k++)
            slopes[Indices[k]] = Values[k];
        return slopes;
    }
}

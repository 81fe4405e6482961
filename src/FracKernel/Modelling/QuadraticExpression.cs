using Products = System.Collections.Immutable.ImmutableList<(int Row, int Column, double Value)>;

namespace FracKernel;

/// <summary>A quadratic function of a model's variables, made by multiplying linear expressions.</summary>
public sealed class QuadraticExpression : CurvedExpression
{
    private readonly Products products;

    internal QuadraticExpression(LinearExpression linear)
        : this(linear.Owner, linear, [])
    {
    }

    private QuadraticExpression(object? owner, LinearExpression linear, Products products) =>
        (Owner, Linear, this.products) = (owner, linear, products);

    internal object? Owner { get; }

    internal LinearExpression Linear { get; }

    /// <summary>A linear expression.</summary>
    public static implicit operator QuadraticExpression(LinearExpression linear) => new(linear);

    /// <summary>A constant.</summary>
    public static implicit operator QuadraticExpression(double constant) => new(constant);

    /// <summary>The sum.</summary>
    public static QuadraticExpression operator +(QuadraticExpression left, QuadraticExpression right) =>
        new(Ownership.Common(left.Owner, right.Owner), left.Linear + right.Linear, left.products.AddRange(right.products));

    /// <summary>The difference.</summary>
    public static QuadraticExpression operator -(QuadraticExpression left, QuadraticExpression right) => left + -right;

    /// <summary>The negative.</summary>
    public static QuadraticExpression operator -(QuadraticExpression value) => -1 * value;

    /// <summary>A multiple.</summary>
    public static QuadraticExpression operator *(double factor, QuadraticExpression value) =>
        new(value.Owner, factor * value.Linear,
            value.products.ConvertAll(product => product with { Value = factor * product.Value }));

    /// <summary>A multiple.</summary>
    public static QuadraticExpression operator *(QuadraticExpression value, double factor) => factor * value;

    /// <summary>A fraction of the expression.</summary>
    public static QuadraticExpression operator /(QuadraticExpression value, double divisor) => 1 / divisor * value;

    /// <summary>The square root. A problem in which it is found negative on the region is invalid.</summary>
    public CurvedExpression Sqrt() => new(this, 1);

    internal static QuadraticExpression Multiply(LinearExpression left, LinearExpression right)
    {
        static IEnumerable<(int Index, double Value)> Entries(LinearForm form) =>
            form.Coefficients.ToArray().Select((value, k) => (form.IndexOf(k), value));
        (LinearForm one, LinearForm other) = (left.ToForm(), right.ToForm());
        return new QuadraticExpression(
            Ownership.Common(left.Owner, right.Owner),
            one.Constant * right + other.Constant * (left - one.Constant),
            [.. Entries(one).SelectMany(row =>
                Entries(other).Select(column => (row.Index, column.Index, row.Value * column.Value)))]);
    }

    /// <summary>
    /// A curvature's matrix for all of a model's variables, some of which may have been added since it was made.
    /// </summary>
    internal static Curvature? Widen(Curvature? curvature, int variables)
    {
        if (curvature is not { Matrix.IsEmpty: false })
            return curvature;
        int size = (int)Math.Sqrt(curvature.Matrix.Length);
        double[] matrix = new double[variables * variables];
        for (int j = 0; j < size; j++)
            curvature.Matrix.Span.Slice(j * size, size).CopyTo(matrix.AsSpan(j * variables));
        return curvature with { Matrix = matrix };
    }

    /// <summary>The matrix goes as far as the last variable that has a part in it.</summary>
    internal Curvature? ToCurvature(bool underRoot)
    {
        int size = products.IsEmpty ? 0 : 1 + products.Max(product => Math.Max(product.Row, product.Column));
        double[] matrix = new double[size * size];
        products.ForEach(product => matrix[product.Row * size + product.Column] += product.Value);
        return size > 0 || underRoot ? new Curvature(matrix, underRoot) : null;
    }

    internal double At(ReadOnlySpan<double> x)
    {
        double value = Linear.ToForm().At(x);
        foreach ((int row, int column, double coefficient) in products)
            value += coefficient * x[row] * x[column];
        return value;
    }
}

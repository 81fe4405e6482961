using System.Runtime.InteropServices;

namespace FracKernel.Formats.Text;

/// <summary>An expression has no place in a problem. The parser adds where it stands.</summary>
internal sealed class UnsupportedException(string message) : Exception(message);

/// <summary>A polynomial of degree 2 at most, which is built in place. A variable counts even if its coefficient is 0.</summary>
internal sealed class Polynomial(double constant = 0)
{
    private const int None = -1, AlwaysDense = 16;

    private readonly List<Monomial> monomials = [];

    public double Constant { get; private set; } = constant;

    public int Count => monomials.Count;

    public bool IsConstant => monomials.Count == 0;

    public bool IsQuadratic => monomials.Exists(term => term.Second != None);

    public bool IsFinite => double.IsFinite(Constant) && Collect().TrueForAll(term => double.IsFinite(term.Coefficient));

    public static Polynomial Of(LinearForm form)
    {
        var result = new Polynomial(form.Constant);
        for (int k = 0; k < form.Coefficients.Length; k++)
            result.Add(form.IndexOf(k), form.Coefficients[k]);
        return result;
    }

    public Polynomial Add(int variable, double coefficient)
    {
        monomials.Add(new Monomial(variable, None, coefficient));
        return this;
    }

    public Polynomial Add(Polynomial other, double factor = 1)
    {
        if (monomials.Count + other.monomials.Count > Limits.FormTerms)
            throw new UnsupportedException($"a form may have {Limits.FormTerms} terms at most");
        foreach (Monomial term in other.monomials)
            monomials.Add(term with { Coefficient = factor * term.Coefficient });
        Constant += factor * other.Constant;
        return this;
    }

    /// <summary>Multiplies by <paramref name="factor"/> / <paramref name="divisor"/>; if one is 1, it rounds once.</summary>
    public Polynomial Scale(double factor, double divisor = 1)
    {
        foreach (ref Monomial term in CollectionsMarshal.AsSpan(monomials))
            term = term with { Coefficient = term.Coefficient * factor / divisor };
        Constant = Constant * factor / divisor;
        return this;
    }

    public Polynomial Copy() => new Polynomial().Add(this);

    public Polynomial Times(Polynomial other)
    {
        if (IsConstant || other.IsConstant)
            return IsConstant ? other.Copy().Scale(Constant) : Copy().Scale(other.Constant);
        if (IsQuadratic || other.IsQuadratic)
            throw new UnsupportedException("expected a degree of 2 at most, but this product has more");
        if ((long)Collect().Count * other.Collect().Count > Limits.ProductTerms)
            throw new UnsupportedException($"a product may multiply out to {Limits.ProductTerms} terms at most");

        var product = new Polynomial(Constant * other.Constant);
        foreach (Monomial left in monomials)
        {
            foreach (Monomial right in other.monomials)
                product.monomials.Add(new Monomial(left.First, right.First, left.Coefficient * right.Coefficient));
            product.Add(left.First, left.Coefficient * other.Constant);
        }

        foreach (Monomial right in other.monomials)
            product.Add(right.First, right.Coefficient * Constant);
        return product;
    }

    /// <summary>The affine part: dense if the variables are few or most of them appear.</summary>
    public LinearForm ToForm(int variables)
    {
        if (variables > Math.Max(AlwaysDense, 2 * Collect().Count))
            return ToSparseForm();
        double[] dense = new double[variables];
        foreach (Monomial term in monomials)
        {
            if (term.Second == None)
                dense[term.First] = term.Coefficient + 0.0;
        }

        return new LinearForm(dense, Constant + 0.0);
    }

    public LinearForm ToSparseForm()
    {
        List<Monomial> linear = Collect().FindAll(term => term.Second == None && term.Coefficient != 0);
        return new([.. linear.Select(term => term.First)], linear.Select(term => term.Coefficient).ToArray(), Constant + 0.0);
    }

    /// <summary>The quadratic part by rows, with x*y and y*x kept apart; empty if it is zero.</summary>
    public double[] ToMatrix(int variables)
    {
        List<Monomial> quadratic = Collect().FindAll(term => term.Second != None && term.Coefficient != 0);
        double[] matrix = quadratic.Count == 0 ? [] : new double[variables * variables];
        foreach (Monomial term in quadratic)
            matrix[(term.First * variables) + term.Second] = term.Coefficient;
        return matrix;
    }

    /// <summary>Sorts the monomials and adds up those that are alike.</summary>
    private List<Monomial> Collect()
    {
        Span<Monomial> all = CollectionsMarshal.AsSpan(monomials);
        all.Sort(static (a, b) => a.Key.CompareTo(b.Key));
        int count = 0;
        foreach (Monomial term in all)
        {
            if (count > 0 && all[count - 1].Key == term.Key)
                all[count - 1] = term with { Coefficient = all[count - 1].Coefficient + term.Coefficient };
            else
                all[count++] = term;
        }

        CollectionsMarshal.SetCount(monomials, count);
        return monomials;
    }

    private readonly record struct Monomial(int First, int Second, double Coefficient)
    {
        public long Key => ((long)Second << 32) + First;
    }
}

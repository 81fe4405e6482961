namespace FracKernel.Global;

/// <summary>
/// Adds the terms with constant denominators into one, where doubles can hold the sum exactly. Along a ray such terms may cancel,
/// as x and -y do along (1, 1), and no bound that rounds each of them can show it.
/// </summary>
internal static class LinearTerms
{
    public static void Merge(TermTable terms)
    {
        for (int i = 0, first = -1; i < terms.Count; i++)
        {
            if (!IsLinear(terms, i))
                continue;
            if (first >= 0 && TryAdd(terms, i, first, write: false))
                TryAdd(terms, i, first, write: true);
            first = first < 0 ? i : first;
        }
    }

    private static bool IsLinear(TermTable terms, int ratio)
    {
        for (int j = 0; j < terms.Size - 1; j++)
        {
            if (terms.Ratios.Denominator(terms.SlotOf(ratio), j) != 0)
                return false;
        }

        return terms.ShapeOf(ratio) == Shape.Identity;
    }

    /// <summary>w f / c + w' f' / c' = (w c' f + w' c f') / (c c'), or without the factors c if they are equal.</summary>
    private static bool TryAdd(TermTable terms, int source, int target, bool write)
    {
        (int from, int to, bool exact) = (terms.SlotOf(source), terms.SlotOf(target), true);
        ref double constant = ref terms.Ratios.Denominator(to, terms.Size - 1);
        double other = terms.Ratios.Denominator(from, terms.Size - 1);
        (double fromScale, double toScale) = other == constant ? (1, 1) : (constant, other);
        double fromFactor = Product(terms.WeightOf(source), fromScale, ref exact);
        double toFactor = Product(terms.WeightOf(target), toScale, ref exact);
        double denominator = Product(constant, toScale, ref exact);
        for (int j = 0; j < terms.Size; j++)
        {
            double a = Product(fromFactor, terms.Ratios.Numerator(from, j), ref exact);
            double b = Product(toFactor, terms.Ratios.Numerator(to, j), ref exact);
            exact &= a + b - a == b && a + b - b == a;
            if (write)
                terms.Ratios.Numerator(to, j) = a + b;
        }

        if (write)
        {
            constant = denominator;
            terms.Reweigh(target, 1);
            terms.Reweigh(source, 0);
        }

        return exact;
    }

    private static double Product(double a, double b, ref bool exact)
    {
        exact &= a == 0 || b == 0 || (Math.Abs(a * b) is > 1e-100 and < 1e100 && Math.FusedMultiplyAdd(a, b, -(a * b)) == 0);
        return a * b;
    }
}

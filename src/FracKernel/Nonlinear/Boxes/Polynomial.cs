namespace FracKernel.Nonlinear;

/// <summary>
/// A quadric in a sector's coordinates: a positive monomial, times a polynomial that no s of the chain divides.
/// </summary>
internal sealed class Polynomial
{
    private readonly List<(double Coefficient, int[] Powers)> terms = [];

    public Polynomial(in Quadric quadric, Sector sector)
    {
        int n = sector.Factors.Length;
        void Add(double coefficient, params int[] variables)
        {
            int[] powers = [.. Enumerable.Range(0, n).Select(k => variables.Sum(j => sector.Exponents[j][k]))];
            if (coefficient != 0)
                terms.Add((variables.Aggregate(coefficient, (product, j) => product * sector.Factors[j]), powers));
        }

        Add(quadric.Linear.Constant);
        for (int k = 0; k < quadric.Linear.Coefficients.Length; k++)
            Add(quadric.Linear.Coefficients[k], quadric.Linear.IndexOf(k));
        foreach ((int row, int column, double value) in quadric.Products)
            Add(value, row, column);

        Factor = new int[n];
        foreach (int j in terms.Count > 0 ? sector.Chain : [])
        {
            Factor[j] = terms.Min(term => term.Powers[j]);
            terms.ForEach(term => term.Powers[j] -= Factor[j]);
        }
    }

    /// <summary>The powers of the monomial that was taken out.</summary>
    public int[] Factor { get; }

    /// <summary>The range of the product of the coordinates whose powers have a sign, each to its absolute power.</summary>
    public static Interval Monomial(int[] powers, int sign, Interval[] sides)
    {
        Interval range = 1;
        for (int j = 0; j < powers.Length; j++)
            range = sign * powers[j] > 0 ? range * sides[j].Power(sign * powers[j]) : range;
        return range;
    }

    /// <summary>Multiplies a model by that product, with two more as room.</summary>
    public static void Multiply(TaylorModel model, int[] powers, int sign, Box box, TaylorModel coordinate, TaylorModel product)
    {
        for (int j = 0; j < powers.Length; j++)
        {
            for (int power = 0; power < sign * powers[j]; power++)
            {
                coordinate.SetCoordinate(box, j);
                product.SetProduct(model, coordinate);
                model.CopyFrom(product);
            }
        }
    }

    /// <summary>Models the polynomial without its monomial, with three more models as room.</summary>
    public void Expand(Box box, Interval known, TaylorModel model, TaylorModel[] room)
    {
        (Interval range, double size) = (0, 0);
        model.SetConstant(0);
        foreach ((double coefficient, int[] powers) in terms)
        {
            room[0].SetConstant(1);
            Multiply(room[0], powers, 1, box, room[1], room[2]);
            model.Add(coefficient, room[0]);
            (range, size) = (range + coefficient * Monomial(powers, 1, box.Sides), size + Math.Abs(coefficient) * room[0].Norm);
        }

        model.Close(terms.Count, size, range.Within(known));
    }
}

using System.Numerics;

namespace FracKernel.Applications.Verification;

/// <summary>
/// Finds a point that keeps some inequalities, or proves that there is none: the dual simplex method with no objective, in whole
/// numbers (Bareiss's exact divisions) and with Bland's rule. A strict row is a . d + c &gt;= e, for a small enough e &gt; 0.
/// </summary>
/// <remarks>
/// Points are offsets d from an anchor, and Bland's order is that of slack there. So from an optimum, the pivots are those that
/// solve for the exact multipliers of its tight rows.
/// </remarks>
internal sealed class ExactSimplex
{
    /// <summary>The edges take the square of this in memory.</summary>
    public const int MostVariables = 2000;

    private const int Free = -1;

    private readonly Row[] rows;

    // The vertex is (point + e drift) / divisor. Each edge leaves one row of the basis and stays on the others.
    private readonly BigInteger[] point, drift;
    private readonly BigInteger[][] edges;
    private readonly int[] basis;
    private BigInteger divisor = 1;

    private ExactSimplex(Row[] rows, int n)
    {
        (this.rows, point, drift) = (rows, new BigInteger[n], new BigInteger[n]);
        (edges, basis) = (new BigInteger[n][], [.. Enumerable.Repeat(Free, n)]);
        for (int j = 0; j < n; j++)
            (edges[j] = new BigInteger[n])[j] = 1;

        // The bounds on which the anchor lies need no pivot.
        foreach ((int k, Row row) in rows.Index())
        {
            if (row is { Variables: [var j], Slopes: [var slope], Constant.IsZero: true, IsStrict: false } && slope * slope == 1)
                (basis[j], edges[j][j]) = (k, slope);
        }
    }

    /// <summary>A point that keeps every row, all made at this anchor; null if there is none.</summary>
    public static Rational[]? FindPoint(IEnumerable<Row> rows, Rational[] anchor, Action checkpoint)
    {
        var simplex = new ExactSimplex([.. rows.OrderBy(row => row.Slack)], anchor.Length);
        while (Array.FindIndex(simplex.rows, simplex.IsBroken) is >= 0 and var broken)
        {
            if (!simplex.TryPivot(broken, checkpoint))
                return null;
        }

        return simplex.Vertex(anchor);
    }

    private BigInteger ValueOf(Row row) => row.Dot(point) + row.Constant * divisor;

    private BigInteger DriftOf(Row row) => row.Dot(drift) - (row.IsStrict ? divisor : 0);

    private bool IsBroken(Row row) => ValueOf(row).Sign is var sign && (sign < 0 || (sign == 0 && DriftOf(row).Sign < 0));

    /// <summary>Moves onto a broken row. If no edge mends it, its rates are the multipliers of Farkas's lemma.</summary>
    private bool TryPivot(int entering, Action checkpoint)
    {
        checkpoint();
        Row row = rows[entering];
        BigInteger[] rates = Array.ConvertAll(edges, row.Dot);
        int leaving = Enumerable.Range(0, edges.Length).Where(j => basis[j] == Free ? !rates[j].IsZero : rates[j].Sign > 0)
            .OrderBy(j => basis[j]).FirstOrDefault(-1);
        if (leaving < 0)
            return false;

        BigInteger pivot = BigInteger.Abs(rates[leaving]);
        BigInteger[] edge = edges[leaving] = Array.ConvertAll(edges[leaving], entry => entry * rates[leaving].Sign);
        void Eliminate(BigInteger[] column, BigInteger rate)
        {
            checkpoint();
            for (int j = 0; j < column.Length; j++)
            {
                if (!column[j].IsZero || !edge[j].IsZero)
                    column[j] = (column[j] * pivot - rate * edge[j]) / divisor;
            }
        }

        Eliminate(point, ValueOf(row));
        Eliminate(drift, DriftOf(row));
        foreach (int j in Enumerable.Range(0, edges.Length).Where(j => j != leaving))
            Eliminate(edges[j], rates[j]);
        (basis[leaving], divisor) = (entering, pivot);
        return true;
    }

    /// <summary>The vertex at the largest e that the rows allow.</summary>
    private Rational[] Vertex(Rational[] anchor)
    {
        Rational e = rows.Where(row => DriftOf(row).Sign < 0).Select(row => new Rational(ValueOf(row), -DriftOf(row)))
            .DefaultIfEmpty(1).Min().Shorten();
        return [.. anchor.Select((start, j) => start + new Rational(point[j], divisor) + e * new Rational(drift[j], divisor))];
    }

    /// <summary>An inequality in whole numbers, in the offset from an anchor.</summary>
    internal sealed record Row(int[] Variables, BigInteger[] Slopes, BigInteger Constant, bool IsStrict, double Slack)
    {
        public static Row Of(Inequality inequality, Rational[] anchor)
        {
            Affine form = inequality.Form;
            (Rational value, Rational size) = (form.At(anchor), form.SizeAt(anchor));
            BigInteger[] whole = Rational.Whole([.. form.Slopes.Select(slope => slope.Value), value]);
            double slack = size.Sign == 0 ? value.Sign : (value / size).ToDouble();
            return new([.. form.Slopes.Select(slope => slope.Variable)], whole[..^1], whole[^1], inequality.IsStrict, slack);
        }

        public BigInteger Dot(BigInteger[] vector)
        {
            BigInteger sum = 0;
            for (int k = 0; k < Variables.Length; k++)
            {
                if (!vector[Variables[k]].IsZero)
                    sum += Slopes[k] * vector[Variables[k]];
            }

            return sum;
        }
    }
}

namespace FracKernel.Parametric;

/// <summary>Where an active constraint is held. The value is the sign that its multiplier has at an optimum.</summary>
internal enum Side
{
    Upper = -1,

    /// <summary>A variable that rests between its bounds until a pivot moves it.</summary>
    Pinned = 0,
    Lower = 1,
}

/// <summary>
/// A basis of a program in n columns: n active constraints, and for each the edge that raises it by 1 and keeps the others.
/// The edges are the columns of the active rows' inverse. Constraints 0 to n - 1 are the bounds, and the rows follow.
/// </summary>
internal sealed class Vertex(LinearProgram program)
{
    /// <summary>A rate along an edge that is less than this part of its length is taken for rounding.</summary>
    public const double SmallestPivot = 1e-11;

    private readonly int n = program.Cost.Length;
    private readonly double[] edges = new double[program.Cost.Length * program.Cost.Length];

    public int[] Active { get; } = [.. Enumerable.Range(0, program.Cost.Length)];

    public Side[] Sides { get; } = new Side[program.Cost.Length];

    /// <summary>The largest entry of each edge.</summary>
    public double[] Lengths { get; } = new double[program.Cost.Length];

    /// <summary>How fast the constraint last given to <see cref="FindRates"/> changes along each edge.</summary>
    public double[] Rates { get; } = new double[program.Cost.Length];

    public int PivotsSinceFactoring { get; private set; }

    public Span<double> Edge(int place) => edges.AsSpan(place * n, n);

    public double LowerOf(int constraint) => constraint < n ? program.Lower[constraint] : program.Rows.Lower[constraint - n];

    public double UpperOf(int constraint) => constraint < n ? program.Upper[constraint] : program.Rows.Upper[constraint - n];

    public double Activity(int constraint, ReadOnlySpan<double> x) =>
        constraint < n
            ? x[constraint]
            : Numbers.Dot(program.Rows.Indices(constraint - n), program.Rows.Values(constraint - n), x);

    public bool IsEquation(int place) => LowerOf(Active[place]) == UpperOf(Active[place]);

    /// <summary>The value at which an active constraint is held.</summary>
    public double Target(int place) => Sides[place] switch
    {
        Side.Lower => LowerOf(Active[place]),
        Side.Upper => UpperOf(Active[place]),
        _ => Math.Clamp(0, LowerOf(Active[place]), UpperOf(Active[place])),
    };

    /// <summary>Makes the sides agree with bounds that have changed.</summary>
    public void SettleSides()
    {
        for (int place = 0; place < n; place++)
        {
            if (Sides[place] != Side.Pinned && double.IsFinite(Target(place)))
                continue;
            Sides[place] = LowerOf(Active[place]) >= 0 ? Side.Lower : UpperOf(Active[place]) <= 0 ? Side.Upper : Side.Pinned;
        }
    }

    public void FindRates(int constraint)
    {
        if (constraint < n)
        {
            for (int place = 0; place < n; place++)
                Rates[place] = edges[place * n + constraint];
            return;
        }

        ReadOnlySpan<int> indices = program.Rows.Indices(constraint - n);
        ReadOnlySpan<double> values = program.Rows.Values(constraint - n);
        for (int place = 0; place < n; place++)
            Rates[place] = Numbers.Dot(indices, values, Edge(place));
    }

    /// <summary>Makes active the constraint whose <see cref="Rates"/> are known, in the place of another.</summary>
    public void Pivot(int place, int constraint, Side side)
    {
        Span<double> edge = Edge(place);
        double inverse = 1 / Rates[place];
        foreach (ref double entry in edge)
            entry *= inverse;
        for (int other = 0; other < n; other++)
        {
            if (Rates[other] == 0)
                continue;
            if (other != place)
                Numbers.AddMultiple(Edge(other), -Rates[other], edge);
            Lengths[other] = Numbers.Largest(Edge(other));
        }

        (Active[place], Sides[place]) = (constraint, side);
        PivotsSinceFactoring++;
    }

    /// <summary>Computes the edges afresh: from the axes, pivots each active row in. A dependent row is left out.</summary>
    public void Factor()
    {
        Span<int> wanted = stackalloc int[n];
        Span<Side> sides = stackalloc Side[n];
        Span<bool> taken = stackalloc bool[n];
        Active.CopyTo(wanted);
        Sides.CopyTo(sides);
        Array.Clear(edges);
        for (int j = 0; j < n; j++)
            (Active[j], Sides[j], Lengths[j], edges[j * n + j]) = (j, Side.Pinned, 1, 1);
        for (int k = 0; k < n; k++)
        {
            if (wanted[k] < n)
                (taken[wanted[k]], Sides[wanted[k]]) = (true, sides[k]);
        }

        for (int k = 0; k < n; k++)
        {
            if (wanted[k] >= n && BestPlace(wanted[k], taken) is >= 0 and var place)
            {
                Pivot(place, wanted[k], sides[k]);
                taken[place] = true;
            }
        }

        PivotsSinceFactoring = 0;
    }

    private int BestPlace(int constraint, ReadOnlySpan<bool> taken)
    {
        FindRates(constraint);
        (int best, double largest) = (-1, SmallestPivot);
        for (int place = 0; place < n; place++)
        {
            if (!taken[place] && Math.Abs(Rates[place]) > largest * Lengths[place])
                (best, largest) = (place, Math.Abs(Rates[place]) / Lengths[place]);
        }

        return best;
    }
}

using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using FracKernel.Problems;

namespace FracKernel.Parametric;

/// <summary>How a term depends on its ratio r, once its weight and the sense are in the numerator.</summary>
internal enum Shape : byte
{
    /// <summary>r</summary>
    Plain,

    /// <summary>|r|, the larger of two pieces.</summary>
    Convex,

    /// <summary>-|r|, the smaller of two pieces.</summary>
    Concave,
}

/// <summary>The ratio <paramref name="Sign"/> * f / g of one term.</summary>
internal readonly record struct Piece(int Term, int Sign);

/// <summary>
/// The terms of a minimisation in local coordinates. A ratio's two forms share one list of variables, and each has its constant
/// after its slopes. Many dense ratios are evaluated by the SIMD kernels.
/// </summary>
internal sealed class Ratios
{
    private const int FewestBatched = 16, MostAlwaysDense = 16;
    private readonly List<int> starts = [0];
    private readonly List<double> numerators = [], denominators = [];

    // Dense ratios share one list of all variables; sparse ones each have a slot here for each slope and for the constant.
    private readonly List<int> indices = [];
    private readonly List<Shape> shapes = [];
    private readonly bool isDense;
    private RatioBatch? batch;
    private bool isBatchLoaded;

    /// <summary>The terms of a problem, times <paramref name="sense"/>. They are evaluated in <paramref name="batch"/>.</summary>
    public Ratios(Problem problem, Frame frame, int sense, RatioBatch? batch = null, Budget? budget = null)
        : this(problem.Variables.Length, IsMostlyFull(problem))
    {
        this.batch = batch;
        ReadOnlySpan<Term> terms = problem.Ratios.AsSpan();
        if (isDense)
        {
            CollectionsMarshal.SetCount(numerators, terms.Length * (Variables + 1));
            CollectionsMarshal.SetCount(denominators, terms.Length * (Variables + 1));
        }

        (starts.Capacity, shapes.Capacity) = (terms.Length + 1, terms.Length);
        foreach (ref readonly Term term in terms)
        {
            budget?.CheckAt(Count, isDense ? 32L * Variables : 2048);
            double weight = sense * term.Weight;
            shapes.Add(
                term.Transform == Transform.Identity || weight == 0 ? Shape.Plain : weight > 0 ? Shape.Convex : Shape.Concave);
            starts.Add(starts[^1] + 1 + (isDense ? Variables : ListVariables(term)));
            Write(term.Numerator, weight, frame, Slice(numerators, Count - 1));
            Write(term.Denominator, 1, frame, Slice(denominators, Count - 1));
        }

        // The first load touches new memory, which is slow. Here it can be stopped with no point to lose.
        if (IsBatched && budget is { IsWatched: true })
            LoadBatch((tile, coefficients) => budget.CheckAt(tile, 16 * coefficients));
    }

    private Ratios(int variables, bool isDense)
    {
        (Variables, this.isDense) = (variables, isDense);
        if (isDense)
            indices.AddRange(Enumerable.Range(0, variables));
    }

    public int Variables { get; }

    public int Count => shapes.Count;

    public ReadOnlySpan<Shape> Shapes => CollectionsMarshal.AsSpan(shapes);

    /// <summary>About the nanoseconds that it takes to copy a term.</summary>
    public long WorkOfTerm => 128 + 16L * numerators.Count / Count;

    /// <summary>Whether this is one ratio without an absolute value.</summary>
    public bool IsSingle => Shapes is [Shape.Plain];

    private bool IsBatched => isDense && Count >= FewestBatched;

    /// <summary>One linear function, as a ratio over 1.</summary>
    public static Ratios Linear(int variables, AffineForm form)
    {
        var single = new Ratios(variables, isDense: false);
        single.Append(form.Indices, [.. form.Slopes, form.Constant], [.. new double[form.Slopes.Length], 1], Shape.Plain);
        return single;
    }

    /// <summary>One ratio of dense forms, each with its constant last.</summary>
    public static Ratios Single(int variables, ReadOnlySpan<double> numerator, ReadOnlySpan<double> denominator)
    {
        var single = new Ratios(variables, isDense: true);
        single.Append([], numerator, denominator, Shape.Plain);
        return single;
    }

    public ReadOnlySpan<int> Indices(int term) =>
        CollectionsMarshal.AsSpan(indices)[isDense ? .. : starts[term]..(starts[term + 1] - 1)];

    public ReadOnlySpan<double> Numerator(int term) => Slice(numerators, term);

    public ReadOnlySpan<double> Denominator(int term) => Slice(denominators, term);

    public AffineForm NumeratorForm(int term) => new([.. Indices(term)], [.. Numerator(term)[..^1]], Numerator(term)[^1]);

    public AffineForm DenominatorForm(int term) => new([.. Indices(term)], [.. Denominator(term)[..^1]], Denominator(term)[^1]);

    /// <summary>The pieces whose largest is the objective, when no term is concave.</summary>
    public IEnumerable<Piece> Pieces() => shapes.SelectMany(
        (shape, term) => shape == Shape.Plain ? [new Piece(term, 1)] : (Piece[])[new(term, 1), new(term, -1)]);

    /// <summary>Writes sign f - level g for a piece, with its constant last. What cancels to rounding is zero.</summary>
    public Span<double> Parametric(Piece piece, double level, Span<double> room)
    {
        ReadOnlySpan<double> f = Numerator(piece.Term), g = Denominator(piece.Term);
        for (int k = 0; k < f.Length; k++)
        {
            double value = piece.Sign * f[k] - level * g[k];
            room[k] = Math.Abs(value) <= 2 * Numbers.Epsilon * Math.Abs(f[k]) ? 0 : value;
        }

        return room[..f.Length];
    }

    /// <summary>Negates both forms of a ratio.</summary>
    public void Flip(int term)
    {
        Span<double> f = Slice(numerators, term), g = Slice(denominators, term);
        for (int k = 0; k < f.Length; k++)
            (f[k], g[k]) = (-f[k], -g[k]);
        isBatchLoaded = false;
    }

    /// <summary>Some of the terms. A concave one gives way to the chosen piece.</summary>
    public Ratios Select(IEnumerable<Piece> pieces)
    {
        var chosen = new Ratios(Variables, isDense);
        foreach ((int term, int sign) in pieces)
        {
            chosen.Append(
                Indices(term), Numerator(term), Denominator(term), shapes[term] == Shape.Convex ? Shape.Convex : Shape.Plain);
            Span<double> f = chosen.Slice(chosen.numerators, chosen.Count - 1);
            TensorPrimitives.Multiply(f, sign, f);
        }

        return chosen;
    }

    /// <summary>The terms without their constants: what they come to along a direction.</summary>
    public Ratios AtInfinity(Budget budget)
    {
        Ratios slopes = Select(budget.Watch(Enumerable.Range(0, Count), WorkOfTerm).Select(term => new Piece(term, 1)));
        for (int term = 0; term < Count; term++)
            slopes.numerators[starts[term + 1] - 1] = slopes.denominators[starts[term + 1] - 1] = 0;
        return slopes;
    }

    /// <summary>Writes every numerator, with its shape applied, and every denominator.</summary>
    public void Evaluate(ReadOnlySpan<double> u, Span<double> tops, Span<double> bottoms)
    {
        if (IsBatched)
        {
            if (!isBatchLoaded)
                LoadBatch();
            batch!.ParametricValues(u, 0, tops);
            batch.Denominators(u, bottoms);
        }
        else
        {
            for (int term = 0; term < Count; term++)
                (tops[term], bottoms[term]) = (At(Numerator(term), term, u), At(Denominator(term), term, u));
        }

        ApplyShapes(tops);
    }

    /// <summary>The piece of a term that is the larger at <paramref name="u"/>.</summary>
    public Piece LargerPiece(int term, ReadOnlySpan<double> u) =>
        new(term, shapes[term] != Shape.Plain && At(Numerator(term), term, u) < 0 ? -1 : 1);

    /// <summary>The value of one of a term's two forms.</summary>
    public double At(ReadOnlySpan<double> form, int term, ReadOnlySpan<double> u) =>
        form[^1] + Numbers.Dot(Indices(term), form[..^1], u);

    private static bool IsMostlyFull(Problem problem) => problem.Variables.Length <= MostAlwaysDense
        || problem.Ratios.Sum(term => (long)term.Numerator.Coefficients.Length - term.Numerator.Coefficients.Count(0.0))
        >= (long)problem.Ratios.Length * problem.Variables.Length / 3;

    private Span<double> Slice(List<double> forms, int term) => CollectionsMarshal.AsSpan(forms)[starts[term]..starts[term + 1]];

    private void LoadBatch(Action<int, long>? beforeTile = null)
    {
        batch ??= new RatioBatch(Simd.Dispatch.WidestLanes);
        batch.LoadInTiles(
            Variables, CollectionsMarshal.AsSpan(numerators), CollectionsMarshal.AsSpan(denominators), [], [], beforeTile);
        isBatchLoaded = true;
    }

    private void ApplyShapes(Span<double> tops)
    {
        ReadOnlySpan<byte> kinds = MemoryMarshal.AsBytes(Shapes);
        if (!kinds.ContainsAnyExcept((byte)Shape.Convex))
        {
            TensorPrimitives.Abs(tops, tops);
        }
        else if (kinds.ContainsAnyExcept((byte)Shape.Plain))
        {
            for (int term = 0; term < Count; term++)
            {
                if (shapes[term] != Shape.Plain)
                    tops[term] = Math.CopySign(tops[term], shapes[term] == Shape.Convex ? 1 : -1);
            }
        }
    }

    private void Append(
        ReadOnlySpan<int> variables, ReadOnlySpan<double> numerator, ReadOnlySpan<double> denominator, Shape shape)
    {
        if (!isDense)
            indices.AddRange([.. variables, Variables]);
        numerators.AddRange(numerator);
        denominators.AddRange(denominator);
        starts.Add(numerators.Count);
        shapes.Add(shape);
    }

    /// <summary>Makes room for a sparse term, and tells how many variables it has.</summary>
    private int ListVariables(in Term term)
    {
        static IEnumerable<int> Used(LinearForm form) =>
            Enumerable.Range(0, form.Coefficients.Length).Where(k => form.Coefficients[k] != 0).Select(form.IndexOf);
        int[] used = [.. Used(term.Numerator).Union(Used(term.Denominator)).Order(), Variables];
        indices.AddRange(used);
        numerators.AddRange(new double[used.Length]);
        denominators.AddRange(new double[used.Length]);
        return used.Length - 1;
    }

    private void Write(in LinearForm form, double weight, Frame frame, Span<double> target)
    {
        ReadOnlySpan<double> coefficients = form.Coefficients;
        for (int k = 0; k < coefficients.Length; k++)
        {
            int j = form.IndexOf(k);
            if (coefficients[k] != 0)
                target[isDense ? j : Indices(Count - 1).BinarySearch(j)] = weight * coefficients[k] * frame.Scale[j];
        }

        target[^1] = weight * Numbers.Accurate(form, frame.Centre);
    }
}

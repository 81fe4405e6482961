using FracKernel.Highs;

namespace FracKernel.Parametric;

/// <summary>What the largest of some ratios does at infinity, along the directions in which the region is unbounded.</summary>
internal sealed class Recession
{
    // A slope along a ray that is below this part of the terms that cancel in it is zero.
    private const double Flat = 1e-11;
    private const double LeastDivisor = 1e-9;

    private readonly Workspace workspace;
    private readonly Region cone;
    private readonly Ratios slopes;
    private readonly double[] divisors;
    private LevelProgram? program;

    public Recession(Region region, Ratios ratios, Workspace workspace)
    {
        (this.workspace, cone, slopes) = (workspace, region.Cone(), ratios.AtInfinity(workspace.Budget));
        divisors = [.. Enumerable.Range(0, slopes.Count).Select(SizeOf)];
    }

    /// <summary>The pieces that the last <see cref="Descent"/> needed.</summary>
    public IEnumerable<Piece> DecisivePieces => (program as EpigraphProgram)?.Pieces ?? [];

    /// <summary>A ray along which every term ends below the level; null if none is found.</summary>
    public double[]? Descent(double level)
    {
        program ??= LevelProgram.Create(cone, slopes, workspace);
        double[]? ray = program.Solve(level, divisors) == Outcome.Optimal ? cone.AdmitRay(program.Point) : null;
        if (ray is null || !(LimitAlong(ray) < level))
            return null;
        for (int term = 0; term < slopes.Count; term++)
        {
            double g = Along(slopes.Denominator(term), term, ray);
            divisors[term] = g > 0 ? Math.Max(g, LeastDivisor * SizeOf(term)) : SizeOf(term);
        }

        return ray;
    }

    /// <summary>The limit of the largest term along a ray, from any point; infinite if a term is 0 / 0 there.</summary>
    public double LimitAlong(ReadOnlySpan<double> ray)
    {
        double limit = double.NegativeInfinity;
        for (int term = 0; term < slopes.Count; term++)
        {
            double f = slopes.LargerPiece(term, ray).Sign * Along(slopes.Numerator(term), term, ray);
            double g = Along(slopes.Denominator(term), term, ray);
            limit = Math.Max(limit, g > 0 ? f / g : g == 0 && f < 0 ? double.NegativeInfinity : double.PositiveInfinity);
        }

        return limit;
    }

    /// <summary>
    /// The leading direction of a path on which every term falls without limit; null if there is none. A ray that keeps all
    /// denominators and lowers some numerators settles those terms, and slower rays must then settle the rest.
    /// </summary>
    public double[]? EndlessDescent()
    {
        if (slopes.Shapes.Contains(Shape.Convex))
            return null;
        double[]? leading = null;
        for (List<int> open = [.. Enumerable.Range(0, slopes.Count)]; open.Count > 0;)
        {
            Region level = cone.With(open.SelectMany<int, (AffineForm, double, double)>(
                term => [(slopes.DenominatorForm(term), 0, 0), (slopes.NumeratorForm(term), double.NegativeInfinity, 0)]));
            if (Steepest(level, level, open.Select(slopes.NumeratorForm)) is not { } ray
                || open.RemoveAll(term => Along(slopes.Numerator(term), term, ray) < 0) == 0)
            {
                return null;
            }

            leading ??= ray;
        }

        return leading;
    }

    /// <summary>A ray that keeps every term at or below the level, while a denominator of one of the given terms grows.</summary>
    public double[]? Escape(double level, IEnumerable<int> terms)
    {
        double[] room = new double[cone.Variables + 1];
        AffineForm Excess(Piece piece) =>
            new([.. slopes.Indices(piece.Term)], [.. slopes.Parametric(piece, level, room)[..^1]], 0);
        IEnumerable<Piece> pieces = workspace.Budget.Watch(slopes.Pieces(), slopes.WorkOfTerm);
        Region below = cone.With(pieces.Select(piece => (Excess(piece), double.NegativeInfinity, 0.0)));
        return Steepest(below, cone, terms.Select(term => -1 * slopes.DenominatorForm(term)));
    }

    /// <summary>The ray of a cone along which a sum of forms falls most, if it falls and is surely in an outer cone.</summary>
    private double[]? Steepest(Region within, Region outer, IEnumerable<AffineForm> forms)
    {
        double[] sum = new double[cone.Variables + 1];
        foreach (AffineForm form in workspace.Budget.Watch(forms, slopes.WorkOfTerm))
        {
            double scale = Numbers.InverseScale(Numbers.Largest(form.Slopes));
            for (int k = 0; k < form.Slopes.Length; k++)
                sum[form.Indices[k]] += scale * form.Slopes[k];
        }

        AffineForm total = AffineForm.FromDense(sum);
        using Workspace nested = workspace.Nested();
        LevelProgram search = LevelProgram.Create(within, Ratios.Linear(cone.Variables, total), nested);
        if (search.Solve(0, [1]) != Outcome.Optimal)
            throw new UnsettledException("what the objective does at infinity");
        return outer.AdmitRay(search.Point) is { } ray
            && total.At(ray) < -Flat * Numbers.Magnitude(total.Indices, total.Slopes, ray)
            ? ray
            : null;
    }

    private double Along(ReadOnlySpan<double> form, int term, ReadOnlySpan<double> ray)
    {
        double slope = slopes.At(form, term, ray);
        return Math.Abs(slope) > Flat * Numbers.Magnitude(slopes.Indices(term), form[..^1], ray) ? slope : 0;
    }

    private double SizeOf(int term) => Numbers.Largest(slopes.Denominator(term)) is > 0 and var size
        ? size
        : Numbers.Scale(Numbers.Largest(slopes.Numerator(term)));
}

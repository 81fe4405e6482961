namespace FracKernel.Tests.Properties;

/// <summary>Random problems with linear ratios. Every status occurs.</summary>
internal static class LinearProblems
{
    public static Draw Sum(Sketch sketch, int mostTerms)
    {
        bool isPlain = sketch.OneIn(3);
        Term[] terms = [.. Enumerable.Range(0, sketch.Random.Next(2, mostTerms + 1)).Select(_ => AnyTerm(sketch, isPlain))];
        return sketch.Finish((Sense)sketch.Random.Next(2), Aggregate.Sum, WithHazard(sketch, terms, twinSign: -1));
    }

    /// <summary>Enough plain ratios with far poles to be folded into a polynomial, and a few others.</summary>
    public static Draw LongSum(Sketch sketch)
    {
        Term Far() => new(sketch.AnyForm(), sketch.PositiveOnBounds(sketch.Random.Next(4, 40)));
        Term[] terms = [.. Enumerable.Range(0, sketch.Random.Next(1, 4)).Select(_ => AnyTerm(sketch, isPlain: false)),
            .. Enumerable.Range(0, sketch.Random.Next(1, 3) * (sketch.Size == 3 ? 300 : 130)).Select(_ => Far())];
        return sketch.Finish((Sense)sketch.Random.Next(2), Aggregate.Sum, WithHazard(sketch, terms, twinSign: -1));
    }

    public static Draw Single(Sketch sketch) =>
        sketch.Finish((Sense)sketch.Random.Next(2), Aggregate.Sum, [AnyTerm(sketch, sketch.OneIn(2))]);

    /// <summary>Mostly the worst of some terms, and now and then the best.</summary>
    public static Draw MinMax(Sketch sketch)
    {
        (var sense, bool isPlain) = ((Sense)sketch.Random.Next(2), sketch.OneIn(2));
        Term[] terms = [.. Enumerable.Range(0, sketch.Random.Next(1, 4)).Select(_ => AnyTerm(sketch, isPlain))];
        Aggregate aggregate = sketch.OneIn(5) == (sense == Sense.Maximize) ? Aggregate.Max : Aggregate.Min;
        return sketch.Finish(sense, aggregate, WithHazard(sketch, terms, twinSign: 1));
    }

    /// <summary>Replaces the first term by two large ones that differ by a term of ordinary size.</summary>
    public static Term[] WithHazard(Sketch sketch, Term[] terms, int twinSign)
    {
        if (sketch.Hazard != Hazard.Cancellation)
            return terms;
        double tiny = sketch.Tiny();
        Term large = terms[0] with { Weight = twinSign < 0 ? 1 / tiny : 1, Transform = Transform.Identity };
        Term twin = sketch.OneIn(2) || large.NumeratorCurvature?.UnderRoot == true
            ? large with { Denominator = large.Denominator.WithConstant(large.Denominator.Constant + tiny) }
            : large with { Numerator = Forms.Mix(1, large.Numerator, tiny, sketch.AnyForm()) };
        return [large, twin with { Weight = twinSign * large.Weight }, .. terms[1..]];
    }

    public static Term Shaped(Sketch sketch, Term term) => term with
    {
        Weight = sketch.OneIn(2) ? 1 : sketch.Random.Next(-2, 4),
        Transform = sketch.OneIn(2) ? Transform.Identity : (Transform)sketch.Random.Next(3),
    };

    private static Term AnyTerm(Sketch sketch, bool isPlain)
    {
        // An odd denominator may change its sign between whole points.
        LinearForm denominator = sketch.Random.Next(30) switch
        {
            0 when sketch.Hazard == Hazard.None => sketch.AnyForm(),
            1 or 2 when sketch.Hazard == Hazard.None && sketch.AnyForm() is var form =>
                Forms.Times(2, form).WithConstant(2 * form.Constant + 1),
            < 8 => sketch.PositiveByRow(sketch.Margin()),
            _ => sketch.PositiveOnBounds(sketch.Margin()),
        };
        var term = new Term(sketch.AnyForm(), Forms.Times(sketch.OneIn(5) ? -1 : 1, denominator));
        return isPlain ? term : Shaped(sketch, term);
    }
}

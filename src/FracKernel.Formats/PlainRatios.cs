using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FracKernel.Formats;

/// <summary>
/// Scans a list of linear ratios straight from the bytes, as programs write it: numerator, denominator, then weight and transform
/// if any. It reports no faults. At anything else it gives up, and <see cref="ProblemReader"/> reads the list token by token.
/// </summary>
internal ref struct PlainRatios(ReadOnlySpan<byte> text)
{
    private const int ShortestRatio = 32;
    private readonly NumberPool pool = new();
    private ReadOnlySpan<byte> rest = text;

    /// <summary>The bytes that are left, which after a scan begin with the list's closing bracket.</summary>
    public readonly int Remaining => rest.Length;

    /// <summary>Scans from just inside the list. Gives the default array if it is not plain.</summary>
    public ImmutableArray<Term> Scan()
    {
        // Counting is far quicker than copying a long list as it grows.
        (Term[] terms, int count) = (new Term[Math.Min(rest.Count("\"numerator\""u8), rest.Length / ShortestRatio)], 0);
        do
        {
            if (count == terms.Length || !TakeRatio(ref terms[count++]))
                return default;
        }
        while (Take(','));

        Array.Resize(ref terms, count);
        return rest is [(byte)']', ..] ? ImmutableCollectionsMarshal.AsImmutableArray(terms) : default;
    }

    private bool TakeRatio(ref Term term)
    {
        if (!(Take('{') && TakeKey("\"numerator\""u8) && TakeForm(out LinearForm numerator)
            && Take(',') && TakeKey("\"denominator\""u8) && TakeForm(out LinearForm denominator)))
        {
            return false;
        }

        (double weight, Transform transform, bool more) = (1, Transform.Identity, Take(','));
        if (more && Take("\"weight\""u8))
        {
            if (!(Take(':') && TakeNumber(out weight)))
                return false;
            more = Take(',');
        }

        if (more && !(TakeKey("\"transform\""u8) && TakeTransform(out transform)))
            return false;
        term = new Term(numerator, denominator, weight, transform);
        return Take('}');
    }

    private bool TakeForm(out LinearForm form)
    {
        form = default;
        if (!(Take('[') && TakeNumber(out double last)))
            return false;
        while (Take(','))
        {
            pool.Add(last);
            if (!TakeNumber(out last))
                return false;
        }

        form = new LinearForm(pool.Take(), last);
        return form.IsDense && Take(']');
    }

    private bool TakeTransform(out Transform transform)
    {
        transform = Take("\"abs\""u8) ? Transform.Abs : Take("\"square\""u8) ? Transform.Square : Transform.Identity;
        return transform != Transform.Identity || Take("\"identity\""u8);
    }

    private bool TakeNumber(out double number)
    {
        SkipBlanks();
        return Advance(QuickNumber.Read(rest, out number));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TakeKey(ReadOnlySpan<byte> key) => Take(key) && Take(':');

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Take(ReadOnlySpan<byte> word)
    {
        SkipBlanks();
        return rest.StartsWith(word) && Advance(word.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Take(char sign)
    {
        SkipBlanks();
        return rest.StartsWith((byte)sign) && Advance(1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SkipBlanks()
    {
        while (rest is [(byte)' ' or (byte)'\n' or (byte)'\r' or (byte)'\t', ..])
            Advance(1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Advance(int length)
    {
        rest = rest[length..];
        return length > 0;
    }
}

namespace FracKernel.Formats.Text;

/// <summary>Counts the terms that a parser writes, so that a short text cannot take gigabytes or hours.</summary>
internal sealed class Allowance(int characters)
{
    private readonly long limit = Limits.FreeWrittenTerms + (long)Limits.WrittenTermsPerCharacter * characters;
    private long written;

    public void Spend(long terms)
    {
        if ((written += terms) > limit)
            throw new UnsupportedException($"the text multiplies out to more than its limit of {limit} terms; write it as JSON");
    }

    /// <summary>Counts the result of an operation, and passes it on.</summary>
    public Expression Spend(Expression result)
    {
        Spend(result.Size);
        return result;
    }
}

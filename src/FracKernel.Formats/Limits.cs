namespace FracKernel.Formats;

/// <summary>
/// The most that input may ask for, as docs/limits.md lists it. Within these, reading takes time and memory in proportion to
/// the size of the file. No reader reserves memory on the word of a header.
/// </summary>
internal static class Limits
{
    public const int Mebibyte = 1 << 20;

    /// <summary>Bytes of text in a file that is read whole, or in a line or a run of blanks of one that is streamed.</summary>
    public const int TextBytes = 1000 * Mebibyte;

    /// <summary>Gzip can shrink text a thousandfold. Beyond the free bytes, it may unpack to this many times its size.</summary>
    public const int Expansion = 100, FreeExpansionBytes = 16 * Mebibyte;

    /// <summary>Brackets or collections within each other, which are read by recursion.</summary>
    public const int Nesting = 100;

    /// <summary>The terms of one product of two sums, multiplied out.</summary>
    public const int ProductTerms = 250_000;

    /// <summary>The terms of one form.</summary>
    public const int FormTerms = 10_000_000;

    /// <summary>The terms that the operations of a <c>.frac</c> text may write: so many, and more for each character.</summary>
    public const int FreeWrittenTerms = 20_000_000, WrittenTermsPerCharacter = 8;

    /// <summary>The entries of dense matrices that a file only implies, which is 400 MB.</summary>
    public const int MatrixEntries = 50_000_000;

    /// <summary>The cells of a table, and the same with every row counted as wide as the widest.</summary>
    public const int Cells = 20_000_000, PaddedCells = 5 * Cells;

    /// <summary>The characters of one geometry, and the vertices of one ring.</summary>
    public const int GeometryCharacters = 32_000_000, Vertices = 250_000;

    /// <summary>The number of an item in a file of stored results.</summary>
    public const long Items = 1_000_000_000_000_000;
}

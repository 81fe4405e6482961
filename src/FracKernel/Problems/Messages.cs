namespace FracKernel.Problems;

/// <summary>Why a solve ended, in the same words whatever the method.</summary>
internal static class Messages
{
    public const string Unbounded = "the objective improves without limit along the ray";
    public const string Unattained = "the bound is approached along the ray, but never reached";
    public const string OutOfMemory = "the machine's memory ran out";
    public const string OutOfPrecision = "double precision ran out before the gap was closed";

    /// <summary>A point, or its first few coordinates.</summary>
    public static string Point(double[] x)
    {
        IEnumerable<string> first = x.Take(8).Select(value => FormattableString.Invariant($"{value:G9}"));
        return $"x = ({string.Join(", ", first)}{(x.Length > 8 ? ", ..." : "")})";
    }
}

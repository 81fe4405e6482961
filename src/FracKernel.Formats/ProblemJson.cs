using System.Text.Unicode;

namespace FracKernel.Formats;

/// <summary>Problems as JSON.</summary>
public static class ProblemJson
{
    /// <summary>The version of the format.</summary>
    internal const int Version = 1;

    /// <summary>Reads a problem from text.</summary>
    /// <param name="utf8">The text.</param>
    /// <param name="firstLine">The number that messages give its first line.</param>
    /// <exception cref="ProblemFormatException">The text does not hold a problem.</exception>
    public static Problem Parse(ReadOnlySpan<byte> utf8, long firstLine = 1)
    {
        try
        {
            return new ProblemReader(utf8.StartsWith("\uFEFF"u8) ? utf8[3..] : utf8, firstLine).Read();
        }
        catch (ProblemFormatException error)
            when (!Utf8.IsValid(utf8) && !error.Message.Contains(Utf8Input.NotUtf8, StringComparison.Ordinal))
        {
            // In Shift JIS, GBK and Big5, a character's second byte can be a backslash, which derails the parser.
            throw new ProblemFormatException($"{error.Message}; note that {Utf8Input.NotUtf8}", error.ProblemName);
        }
    }

    /// <summary>The text from which <see cref="Parse"/> reads the same problem, to the last bit of each number.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="oneLine">Whether to write one line, as a batch needs.</param>
    public static string Format(Problem problem, bool oneLine = false) => new ProblemJsonWriter(problem, oneLine).Write();
}

using System.Runtime.ExceptionServices;

namespace FracKernel.Cli.Batches;

/// <summary>An item's place in the output. One thread fills it, and another takes the line and clears it for reuse.</summary>
internal sealed class Slot
{
    private const int LongestCopy = 1024, Spare = 64;

    private char[] buffer = [];
    private Line line;
    private ExceptionDispatchInfo? failure;
    private volatile bool isFilled;

    public bool IsFilled => isFilled;

    /// <summary>Whether it is filled with nothing but text and a status.</summary>
    public bool IsPlain => isFilled && failure is null && line is { IsCutShort: false, Observe: null };

    // Short text is copied, so that nothing of a quick item survives a garbage collection, which stops every thread.
    public void Fill(Line result)
    {
        int length = result.Text.Length;
        if (length <= LongestCopy)
        {
            if (buffer.Length < length)
                buffer = new char[length + Spare];
            result.Text.CopyTo(buffer);
            result = result with { Text = buffer.AsMemory(0, length) };
        }

        (line, isFilled) = (result, true);
    }

    public void Fail(Exception error) => (failure, isFilled) = (ExceptionDispatchInfo.Capture(error), true);

    /// <summary>The line, whose text lasts until the slot is filled again; or the exception that took its place.</summary>
    public Line Take()
    {
        failure?.Throw();
        return line;
    }

    public void Clear() => (line, isFilled) = (default, false);
}

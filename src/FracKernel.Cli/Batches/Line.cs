using System.Runtime.ExceptionServices;

namespace FracKernel.Cli.Batches;

/// <summary>A result, ready to print.</summary>
internal readonly record struct Line(string Text, Status Status)
{
    /// <summary>Whether Ctrl-C stopped its solve.</summary>
    public bool IsCutShort { get; init; }

    /// <summary>Shows the result to the command, when its turn comes.</summary>
    public Action? Observe { get; init; }
}

/// <summary>An item's place in the output. One thread fills it, and another takes the line.</summary>
internal sealed class Slot
{
    private Line line;
    private ExceptionDispatchInfo? failure;
    private volatile bool isFilled;

    public bool IsFilled => isFilled;

    /// <summary>Whether it is filled with nothing but text and a status.</summary>
    public bool IsPlain => isFilled && failure is null && line is { IsCutShort: false, Observe: null };

    public void Fill(Line result) => (line, isFilled) = (result, true);

    public void Fail(Exception error) => (failure, isFilled) = (ExceptionDispatchInfo.Capture(error), true);

    /// <summary>The line, or the exception that took its place.</summary>
    public Line Take()
    {
        failure?.Throw();
        return line;
    }
}

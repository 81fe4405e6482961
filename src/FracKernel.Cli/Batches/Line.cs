namespace FracKernel.Cli.Batches;

/// <summary>A result, ready to print.</summary>
internal readonly record struct Line(ReadOnlyMemory<char> Text, Status Status)
{
    /// <summary>Whether Ctrl-C stopped its solve.</summary>
    public bool IsCutShort { get; init; }

    /// <summary>Shows the result to the command, when its turn comes.</summary>
    public Action? Observe { get; init; }
}

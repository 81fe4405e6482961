namespace FracKernel.Formats;

/// <summary>A problem could not be read. The message names the cause and the place.</summary>
/// <param name="message">The cause and the place.</param>
/// <param name="problemName">The problem's name, if it had been read.</param>
public sealed class ProblemFormatException(string message, string? problemName = null) : FormatException(message)
{
    /// <summary>The problem's name, if it came before the fault.</summary>
    public string? ProblemName { get; } = problemName;
}

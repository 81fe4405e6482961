namespace FracKernel.Cli;

/// <summary>The program's surroundings, passed in so that tests can stand in for them.</summary>
internal sealed record Terminal(Stream Input, TextWriter Output, TextWriter Error, CancellationToken Interruption)
{
    /// <summary>Opens a file, or standard input for "-".</summary>
    /// <exception cref="InputException">It cannot be opened.</exception>
    public Stream Open(string file)
    {
        try
        {
            return file == "-" ? Input : File.OpenRead(file);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause =
                Directory.Exists(file) ? "it is a folder" : File.Exists(file) ? error.Message : "there is no such file";
            throw new InputException($"cannot read {file}: {cause}");
        }
    }
}

/// <summary>The input as a whole cannot be read.</summary>
internal sealed class InputException(string message) : Exception(message);

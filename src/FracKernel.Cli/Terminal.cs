using System.Text;
using FracKernel.Formats;

namespace FracKernel.Cli;

/// <summary>The program's surroundings, passed in so that tests can stand in for them.</summary>
internal sealed record Terminal(Stream Input, TextWriter Output, TextWriter Error, CancellationToken Interruption)
{
    /// <summary>The code page of the input, if the user has named one.</summary>
    public Encoding? Encoding { get; set; }

    /// <summary>
    /// Call this before writing anything: until then, a signal ends the process. Asking for <see cref="Interruption"/> calls it.
    /// </summary>
    public Action BeginWork { get; init; } = () => { };

    /// <summary>Ctrl-C or SIGTERM. A command that asks for it has read its input, and undertakes to stop by itself.</summary>
    public CancellationToken Interruption
    {
        get
        {
            BeginWork();
            return field;
        }
    } = Interruption;

    /// <summary>Opens a file, or standard input for "-".</summary>
    /// <exception cref="InputException">It cannot be opened.</exception>
    public Stream Open(string file)
    {
        try
        {
            return Encoding is null ? (file == "-" ? Input : File.OpenRead(file))
                : file == "-" ? Utf8Input.Open(Input, Encoding) : Utf8Input.OpenFile(file, Encoding);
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

namespace FracKernel.Cli.Batches;

/// <summary>Reads the lines of a file of stamped results, JSON or CSV.</summary>
internal sealed class StoredResults(string path, IEnumerable<string> lines)
{
    /// <summary>The first line of a CSV file, once reading has begun; null for JSON.</summary>
    public string? Header { get; private set; }

    /// <summary>Whether the last line was no whole result, and was left out.</summary>
    public bool IsTorn { get; private set; }

    /// <exception cref="InputException">Any other line is no result, or the format is a later one.</exception>
    public IEnumerable<StoredResult> Read()
    {
        long number = 0;
        foreach (string line in lines)
        {
            if (IsTorn)
                throw new InputException($"{path} is damaged or was edited: line {number} is not a whole result");
            if (++number == 1 && StoredResult.IsHeader(line))
                Header = line;
            else if (StoredResult.TryParse(line, isCsv: Header is not null) is not { } result)
                IsTorn = number > 1 || CouldBegin(line) ? true : throw NotStamped(path);
            else if (result.Run.Version > RunId.CurrentVersion)
                throw new InputException($"{path} is in format {result.Run.Version}, which needs a later frackernel");
            else
                yield return result;
        }
    }

    /// <summary>Whether a file that a kill cut short in its first line could hold this.</summary>
    public static bool CouldBegin(string text) =>
        Agree(text, StoredResult.JsonStart) || Agree(text, StoredResult.HeaderStart + "name,status,");

    public static InputException NotStamped(string path) =>
        new($"{path} does not hold the results of a batch as --output, or --shard with --json, wrote them; "
            + "a copy that a spreadsheet has saved will not do");

    private static bool Agree(string text, string start) =>
        text.StartsWith(start, StringComparison.Ordinal) || start.StartsWith(text, StringComparison.Ordinal);
}

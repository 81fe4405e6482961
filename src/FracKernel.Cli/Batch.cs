namespace FracKernel.Cli;

/// <summary>The work of a command that gives one result for each item.</summary>
/// <param name="Source">The file or folder that the items come from, or - for standard input.</param>
/// <param name="Items">Read once and under a lock, so any costly parsing belongs in the worker.</param>
/// <param name="CreateWorker">Called once by each thread.</param>
internal sealed record Batch<TItem>(
    string Source, IEnumerable<TItem> Items, Func<SolverOptions, Func<TItem, Answer>> CreateWorker)
{
    /// <summary>Counts the items, on another thread, for the time left. A collection needs none.</summary>
    public Func<long>? Count { get; init; }

    /// <summary>The CSV headings of the point's coordinates. Without them the point is one cell.</summary>
    public IReadOnlyList<string> Coordinates { get; init; } = [];

    /// <summary>The command's own JSON keys that get a CSV column each.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    public Observer<TItem>? Observer { get; init; }
}

/// <summary>Sees every result, in input order and on the calling thread. So a run can be neither resumed nor sharded.</summary>
/// <param name="Flag">The flag that needs it, for the refusal.</param>
/// <param name="See">Takes an item and its answer.</param>
internal sealed record Observer<TItem>(string Flag, Action<TItem, Answer> See);

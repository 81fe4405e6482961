using System.Runtime.InteropServices;
using FracKernel.Formats;

namespace FracKernel.Native;

/// <summary>Checks what the caller's pointers and size fields say, before anything is read through them.</summary>
internal static unsafe class Arguments
{
    private const int MostThreads = 1024;
    private const double LongestSeconds = 1e11;

    public static void Require(string? fault)
    {
        if (fault is not null)
            throw new CallException(Error.Argument, fault);
    }

    public static string? FaultInPointer(void* pointer, string name) => pointer is null ? $"{name} is null" : null;

    /// <summary>Every struct starts with its size. When one grows, its earlier sizes must be let through here too.</summary>
    public static string? FaultInSize<T>(T* value, string name)
        where T : unmanaged =>
        FaultInPointer(value, name)
        ?? (*(nuint*)value == (nuint)sizeof(T) ? null : $"{name}.size is {*(nuint*)value}, and this library takes {sizeof(T)}");

    public static string? FaultIn(CProblem* problem, CResult* result) =>
        FaultInSize(problem, "problem") ?? FaultInSize(result, "result") ?? FaultInArrays(*problem)
        ?? FaultInOutput(result->X, "x", problem->Lower.Length) ?? FaultInOutput(result->Ray, "ray", problem->Lower.Length);

    public static string? FaultIn(CProblem* problems, nuint count, CResult* results)
    {
        if (count > (nuint)Array.MaxLength)
            return $"count is {count}, and the most is {Array.MaxLength}";
        for (nuint k = 0; k < count; k++)
        {
            if (FaultIn(problems + k, results + k) is { } fault)
                return $"problem {k}: {fault}";
        }

        return null;
    }

    /// <summary>The options, or why they are invalid. The solvers check the ranges.</summary>
    public static (SolverOptions Options, string? Fault) Read(COptions* options)
    {
        SolverOptions usual = SolverOptions.Default;
        if (options is null)
            return (usual, null);
        Require(FaultInSize(options, "options"));
        string? word = Marshal.PtrToStringUTF8(options->Method);
        if ((word is null ? usual.Method : Words.Parse<Method>(word)) is not { } method)
            return (usual, $"the method '{word}' is not one of {string.Join(", ", Words.All<Method>())}");
        if (!(options->TimeLimit >= 0))
            return (usual, "the time limit must be 0 or more");
        var read = new SolverOptions
        {
            Gap = options->Gap == 0 ? usual.Gap : options->Gap,
            TimeLimit = options->TimeLimit is > 0 and < LongestSeconds ? TimeSpan.FromSeconds(options->TimeLimit) : null,
            NodeLimit = options->NodeLimit == 0 ? usual.NodeLimit : options->NodeLimit,
            MemoryLimit = options->MemoryLimit == 0 ? usual.MemoryLimit : options->MemoryLimit,
            Threads = options->Threads == 0 ? usual.Threads : Math.Min(options->Threads, MostThreads),
            Method = method,
            PositiveDenominators = options->PositiveDenominators != 0,
        };
        return (read, null);
    }

    private static string? FaultInArrays(in CProblem problem) =>
        problem.Lower.Fault("lower") ?? problem.Upper.Fault("upper")
        ?? problem.Numerators.Fault("numerators") ?? problem.Denominators.Fault("denominators")
        ?? problem.Weights.Fault("weights") ?? problem.Transforms.Fault("transforms")
        ?? problem.Rows.Fault("rows") ?? problem.RowLower.Fault("row_lower") ?? problem.RowUpper.Fault("row_upper")
        ?? problem.Integer.Fault("integer");

    private static string? FaultInOutput(CArray<double> output, string name, nuint variables) =>
        output.Fault(name)
        ?? (output.Length == 0 || output.Length == variables ? null : $"{name} has length {output.Length}, not {variables}");
}

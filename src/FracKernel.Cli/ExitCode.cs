namespace FracKernel.Cli;

/// <summary>What the process tells its caller.</summary>
internal static class ExitCode
{
    public const int Done = 0;
    public const int Failure = 1;
    public const int Invalid = 2;
    public const int NoOptimum = 3;
    public const int Missing = 3;
    public const int Refuted = 3;
    public const int Limit = 4;
    public const int Unchecked = 5;
    public const int Terminated = 143;

    public static int Of(Status status) => status switch
    {
        Status.Optimal => Done,
        Status.Invalid => Invalid,
        Status.Limit => Limit,
        _ => NoOptimum,
    };

    /// <summary>
    /// The code of many items so far, after one more: an invalid item outranks a limit, and the rest are results.
    /// </summary>
    public static int After(int code, Status status) =>
        code == Invalid || status == Status.Invalid ? Invalid : status == Status.Limit ? Limit : code;
}

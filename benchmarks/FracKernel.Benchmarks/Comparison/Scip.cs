using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;

namespace FracKernel.Benchmarks.Comparison;

/// <summary>What SCIP reached with one formulation.</summary>
internal sealed record ScipRun(ScipForm Form, double Seconds, double Objective, double Bound, long Nodes)
{
    // SCIP gives 1e20 for no point.
    public double Gap => Objective < 1e20 ? (Objective - Bound) / Math.Max(1, Math.Abs(Objective)) : double.PositiveInfinity;

    public bool IsProved => Gap <= 1.001 * SolverOptions.Default.Gap;
}

/// <summary>SCIP 10, the global peer, from the package that HiGHS comes from. Only the solve is timed.</summary>
internal static partial class Scip
{
    private const string Library = "scip";
    private const int Okay = 1;

    public static bool IsAvailable { get; } = Peers.TryLoad(Library, Candidates());

    /// <summary>The formulation that proves the optimum sooner, or else leaves the smaller gap.</summary>
    public static ScipRun SolveBest(Problem problem, double seconds) => Enum.GetValues<ScipForm>()
        .Select(form => Solve(problem, form, seconds))
        .MinBy(run => run.IsProved ? (0, run.Seconds) : (1, run.Gap))!;

    private static ScipRun Solve(Problem problem, ScipForm form, double seconds)
    {
        string path = Path.Join(Path.GetTempPath(), $"{Path.GetRandomFileName()}.cip");
        Check(SCIPcreate(out nint scip));
        try
        {
            File.WriteAllLines(path, ScipModel.Lines(problem, form));
            Check(SCIPincludeDefaultPlugins(scip));
            SCIPsetMessagehdlrQuiet(scip, 1);
            Check(SCIPsetRealParam(scip, "limits/gap", SolverOptions.Default.Gap));
            Check(SCIPsetRealParam(scip, "limits/absgap", SolverOptions.Default.Gap));
            Check(SCIPsetRealParam(scip, "limits/time", seconds));
            Check(SCIPreadProb(scip, path, 0));
            var clock = Stopwatch.StartNew();
            double bound = SCIPsolve(scip) == Okay ? SCIPgetDualbound(scip) : double.NegativeInfinity;
            return new ScipRun(form, clock.Elapsed.TotalSeconds, SCIPgetPrimalbound(scip), bound, SCIPgetNTotalNodes(scip));
        }
        finally
        {
            File.Delete(path);
            Check(SCIPfree(ref scip));
        }
    }

    private static IEnumerable<string> Candidates()
    {
        string template = typeof(Scip).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(attribute => attribute.Key == "OrToolsNative").Value!;
        string system = OperatingSystem.IsWindows() ? "win" : OperatingSystem.IsMacOS() ? "osx" : "linux";
        string folder = template.Replace("{rid}", $"{system}-{RuntimeInformation.ProcessArchitecture}".ToLowerInvariant());
        return Directory.Exists(folder) ? Directory.EnumerateFiles(folder, "*scip*") : [];
    }

    private static void Check(int code)
    {
        if (code != Okay)
            throw new InvalidOperationException($"SCIP failed with code {code}.");
    }

    [LibraryImport(Library)]
    private static partial int SCIPcreate(out nint scip);

    [LibraryImport(Library)]
    private static partial int SCIPfree(ref nint scip);

    [LibraryImport(Library)]
    private static partial int SCIPincludeDefaultPlugins(nint scip);

    [LibraryImport(Library)]
    private static partial void SCIPsetMessagehdlrQuiet(nint scip, uint quiet);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SCIPsetRealParam(nint scip, string name, double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SCIPreadProb(nint scip, string path, nint extension);

    [LibraryImport(Library)]
    private static partial int SCIPsolve(nint scip);

    [LibraryImport(Library)]
    private static partial double SCIPgetPrimalbound(nint scip);

    [LibraryImport(Library)]
    private static partial double SCIPgetDualbound(nint scip);

    [LibraryImport(Library)]
    private static partial long SCIPgetNTotalNodes(nint scip);
}

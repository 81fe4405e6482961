using System.Diagnostics;
using System.Runtime.InteropServices;
using FracKernel.Applications;
using FracKernel.Highs;
using FracKernel.Outer;
using FracKernel.Tests.Support;
using static FracKernel.Applications.BenchmarkFamily;

namespace FracKernel.Tests.Robustness;

/// <summary>It measures the whole process, so it runs alone. FRACKERNEL_TEST_SCALE=500 makes it a million solves.</summary>
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(LeakTests))]
public class LeakTests(ITestOutputHelper output)
{
    private const int Threads = 4, Rounds = 5, SolvesInMix = 100;

    private static readonly Problem Sum = BenchmarkProblem.Generate(Smooth, 20, 2);
    private static readonly Problem Largest = BenchmarkProblem.Generate(MinMax, 5, 2);
    private static readonly Problem Shared = BenchmarkProblem.Generate(Smooth, 17_000, 1);
    private static readonly Problem Wide = BenchmarkProblem.Generate(BenchmarkFamily.Wide, 2, 12);
    private static readonly Problem Whole = Large.Knapsack(variables: 26, rows: 1);
    private static readonly Problem Curved = FracKernel.Formats.ProblemText.Parse("min (x^2 + 1) / (x + 2) s.t. 0 <= x <= 4");
    private static readonly SolverOptions OnHighs = new() { Method = Method.Bisection, Gap = 1e-2 };

    [Fact]
    public void ManySolvesOnSeveralThreadsLeaveNothingBehind()
    {
        Solver[] solvers = [.. Enumerable.Range(0, Threads).Select(_ => new Solver())];
        List<Usage> usage = [];
        for (int round = 0; round <= Rounds; round++)
        {
            Round(solvers, round == 0 ? 2 : Seeded.Scale);
            usage.Add(Usage.Measure());
            output.WriteLine($"{round * Threads * Seeded.Scale * SolvesInMix} solves after warming up: {usage[^1]}");
        }

        // A leak shows in every round. The runtime's own growth, as it compiles, does not.
        long LeastGrowth(Func<Usage, long> size) => usage.Zip(usage.Skip(1), (old, next) => size(next) - size(old)).Min();
        Assert.Equal(usage[0].Finalized, usage[^1].Finalized);
        Assert.InRange(LeastGrowth(now => now.Managed), long.MinValue, 8 << 10);
        Assert.InRange(LeastGrowth(now => now.Native), long.MinValue, 1 << 20);
        Assert.InRange(LeastGrowth(now => now.Resident), long.MinValue, 8 << 20);
        Assert.InRange(LeastGrowth(now => now.Threads), long.MinValue, 0);
        GC.KeepAlive(solvers);
    }

    private static void Round(Solver[] solvers, int mixes) => Task.WaitAll(solvers.Select(solver => Task.Factory.StartNew(
        () =>
        {
            var sums = new SumSolver();
            for (int k = 0; k < mixes * SolvesInMix; k++)
            {
                (Status expected, Status actual) = Solve(k % SolvesInMix, solver, sums);
                Assert.Equal((k % SolvesInMix, expected), (k % SolvesInMix, actual));
            }
        },
        default,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default)));

    private static (Status Expected, Status Actual) Solve(int kind, Solver solver, SumSolver sums)
    {
        using var source = new CancellationTokenSource();
        var cancelling = new Canceller(source, afterNodes: 1);
        return kind switch
        {
            0 => (Status.Optimal, solver.Solve(Shared, new() { Threads = 2 }).Status),
            1 => (Status.Optimal, solver.Solve(Whole, null, source.Token).Status),
            2 => (Status.Optimal, OuterSolver.Solve(Wide, Dinkelbach.Begin(null, default), alwaysHighs: true).Status),
            < 7 => (Status.Optimal, solver.Solve(Largest, OnHighs).Status),
            < 12 => (Status.Limit, solver.Solve(Largest, OnHighs with { Progress = cancelling }, source.Token).Status),
            < 16 => (Status.Limit, solver.Solve(Sum, new() { Gap = 1e-12, Progress = cancelling }, source.Token).Status),
            < 20 => (Status.Limit, solver.Solve(Largest, new() { TimeLimit = TimeSpan.Zero }).Status),
            < 24 => (Status.Invalid, solver.Solve(Sum with { Variables = [new("x", double.NaN)] }).Status),
            < 28 => (Status.DenominatorVanishes, solver.Solve(Sum with { Variables = [new("x"), new("y")] }).Status),
            < 32 => (Status.Optimal, solver.Solve(Curved).Status),
            < 45 => (Status.Optimal, solver.Solve(Largest).Status),
            < 55 => (Status.Optimal, new Solver().Solve(Sum).Status),
            < 70 => (Status.Optimal, solver.Solve(Sum).Status),
            _ => (Status.Optimal, sums.Solve(
                new() { Lower = [0], Upper = [99], Numerators = [1, 0, 0, kind], Denominators = [0, 1, 1, 1] },
                new double[1]).Status),
        };
    }

    /// <summary>Managed, C and resident bytes; threads; instances of HiGHS left to finalisers.</summary>
    private sealed record Usage(long Managed, long Native, long Resident, int Threads, int Finalized)
    {
        public static Usage Measure()
        {
            long managed = GC.GetTotalMemory(forceFullCollection: true);
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            using var process = Process.GetCurrentProcess();
            return new(managed, NativeBytes(), process.WorkingSet64, process.Threads.Count, HighsHandle.Finalized);
        }

        // Only glibc tells. Elsewhere, the resident size covers it.
        private static long NativeBytes() =>
            NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "mallinfo2", out nint function)
            && Marshal.GetDelegateForFunctionPointer<MallocInfo>(function)() is var heap
                ? heap.Mapped + heap.InUse
                : 0;
    }

    private delegate Heap MallocInfo();

    private readonly record struct Heap(
        long Arena, long Free, long Small, long Maps, long Mapped, long Unused, long Fast, long InUse, long Spare, long Top);
}

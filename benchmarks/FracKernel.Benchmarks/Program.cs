using BenchmarkDotNet.Running;
using FracKernel.Benchmarks.Comparison;

// "quick" or "full" runs the suites and the comparison; "compare" before it, the comparison alone.
bool onlyCompare = args is ["compare", ..];
Plan? plan = args[(onlyCompare ? 1 : 0)..] switch
{
    [] or ["quick"] => Plan.Quick,
    ["full"] => Plan.Full,
    _ => null,
};
if (onlyCompare && plan is null)
{
    Console.Error.WriteLine("usage: ./build.sh bench compare [quick|full]");
    return 2;
}

string folder = Path.Join("artifacts", "bench");
if (!onlyCompare)
{
    string[] arguments = plan is null ? args : ["--filter", "*", "--artifacts", folder, .. plan.SuiteArguments];
    if (BenchmarkSwitcher.FromAssembly(typeof(Plan).Assembly).Run(arguments).Any(summary => summary.HasCriticalValidationErrors))
        return 1;
}

if (plan is not null)
    new Study(plan).Run(folder);
return 0;

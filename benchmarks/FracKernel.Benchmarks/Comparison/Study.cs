using System.Text;
using FracKernel.Applications;
using FracKernel.Formats;
using static FracKernel.Applications.BenchmarkFamily;
using static FracKernel.Benchmarks.Comparison.Report;

namespace FracKernel.Benchmarks.Comparison;

/// <summary>Runs FracKernel and its peers on the same problems, one after another in one process.</summary>
internal sealed class Study(Plan plan)
{
    // A local solver has missed if it ends this far above the optimum.
    private const double Miss = 1e-4;
    private const int MostRatiosForScip = 1000;
    private static readonly BenchmarkFamily[] Families = [Smooth, Poles, BenchmarkFamily.Barrier, Ridges, L1, L2];
    private readonly Report report = new();
    private readonly Chart byRatios = new("Smooth sums in 3 variables", "ratios", isLogarithmic: true);
    private readonly Chart byVariables = new("Smooth sums of 1,000 ratios", "variables", isLogarithmic: false);

    public void Run(string folder)
    {
        report.Machine();
        Growth("Growth in ratios", byRatios, Enumerable.Range(1, 6).Select(k => (int)Math.Pow(10, k)), m => new(Smooth, m, 3));
        Growth("Growth in variables", byVariables, Enumerable.Range(1, 8), n => new(Smooth, 1000, n));
        AgainstLocal();
        AgainstGlobal();
        Threads();
        Reading();
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Join(folder, "comparison.md"), report.ToString());
        File.WriteAllText(Path.Join(folder, "comparison.svg"), Chart.Draw(byRatios, byVariables));
        Console.WriteLine($"\nWrote comparison.md and comparison.svg in {folder}");
    }

    private void Growth(string title, Chart chart, IEnumerable<int> sizes, Func<int, Instance> instanceOf)
    {
        report.Table(
            $"{title} (median of seeds 1 to {plan.GrowthSeeds})",
            "problem", "nodes", "time", "in evaluations of the sum", "memory", "over the coefficients'");
        foreach (int size in sizes)
        {
            Trial[] runs = [.. Seeds(instanceOf(size), plan.GrowthSeeds).Select(Measure)];
            double Median(Func<Trial, double> figure) => Clock.Median(runs.Select(figure));
            report.Row(
                instanceOf(size), Count(Median(run => run.Proof.Result.Nodes)), Time(Median(run => run.Proof.Seconds)),
                Count(Median(run => run.Proof.Seconds / run.Evaluation)), Bytes(Median(run => run.Proof.Bytes)),
                Figure(Median(run => run.Proof.Bytes / run.CoefficientBytes)));
            chart.Add(Chart.Ours, size, Median(run => run.Proof.Seconds));
            chart.Add(Chart.Local, size, Median(run => run.LocalSeconds));
        }
    }

    private void AgainstLocal()
    {
        if (!Slsqp.IsAvailable)
        {
            report.Note("NLopt was not found, so the local peer is skipped. On Debian, it is the package libnlopt0.");
            return;
        }

        report.Table(
            $"Against NLopt's SLSQP (median of seeds 1 to {plan.LocalSeeds})",
            "problem", "proof", "one local run", "proof in local runs", "local runs that miss");
        foreach (Instance instance in Families.Select(family => new Instance(family, 1000, 3)))
        {
            Trial[] runs = [.. Seeds(instance, plan.LocalSeeds).Select(Measure)];
            (double ours, double theirs) =
                (Clock.Median(runs.Select(run => run.Proof.Seconds)), Clock.Median(runs.Select(run => run.LocalSeconds)));
            int misses = runs.Count(run => !(run.Proof.Excess(run.LocalValue) <= Miss));
            report.Row(instance, Time(ours), Time(theirs), Figure(ours / theirs), $"{misses} of {runs.Length}");
        }
    }

    private void AgainstGlobal()
    {
        if (!Scip.IsAvailable)
        {
            report.Note("SCIP's library could not be loaded on this platform, so the global peer is skipped.");
            return;
        }

        report.Table(
            $"Against SCIP 10 (seed 1, {plan.PeerSeconds} s for each formulation)", "problem", "proof", "SCIP", "its gap",
            "its point's excess", "formulation");
        Instance[] small = [new(Smooth, 10, 3), new(Smooth, 30, 3), new(Smooth, 100, 3)];
        foreach (Instance instance in small.Concat(Families.Select(family => new Instance(family, MostRatiosForScip, 3))))
        {
            Problem problem = instance.Generate();
            (Proof proof, ScipRun scip) = (Proof.Of(new DenseProblem(problem)), Scip.SolveBest(problem, plan.PeerSeconds));
            report.Row(
                instance, Time(proof.Seconds), (scip.IsProved ? "" : "open after ") + Time(scip.Seconds), Share(scip.Gap),
                Share(proof.Excess(scip.Objective)), scip.Form.ToString().ToLowerInvariant());
            if (instance.Family == Smooth)
                byRatios.Add(scip.IsProved ? Chart.Global : Chart.GlobalOpen, instance.Ratios, scip.Seconds);
        }
    }

    private void Threads()
    {
        report.Table("One solve on two threads", "problem", "one thread", "two threads", "gain");
        Instance[] slow = [new(Smooth, 1_000_000, 3), new(L1, 300_000, 3), new(Ridges, 5000, 4), new(Smooth, 1000, 8)];
        foreach (Instance instance in slow)
        {
            var problem = new DenseProblem(instance.Generate());
            (double one, double two) = (Proof.Of(problem).Seconds, Proof.Of(problem, threads: 2).Seconds);
            report.Row(instance, Time(one), Time(two), Figure(one / two));
        }
    }

    private void Reading()
    {
        report.Table("Reading JSON", "problem", "size", "time", "MB/s");
        foreach (Instance instance in (Instance[])[new(Smooth, 1000, 3), new(Smooth, 100_000, 3), new(Wide, 10, 1000)])
        {
            byte[] text = Encoding.UTF8.GetBytes(ProblemJson.Format(instance.Generate(), oneLine: true));
            double seconds = Clock.Seconds(() => ProblemJson.Parse(text), leastSeconds: 1);
            report.Row(instance, Bytes(text.Length), Time(seconds), Count(text.Length / seconds / 1e6));
        }
    }

    private static IEnumerable<Instance> Seeds(Instance instance, int count) =>
        Enumerable.Range(1, count).Select(seed => instance with { Seed = seed });

    private static Trial Measure(Instance instance)
    {
        var problem = new DenseProblem(instance.Generate());
        (RatioBatch batch, double[] origin) = (problem.ToBatch(), new double[instance.Variables]);
        using Slsqp? local = Slsqp.IsAvailable ? new Slsqp(problem) : null;
        return new Trial(
            Proof.Of(problem), Clock.Seconds(() => batch.Sum(origin)), problem.CoefficientBytes,
            local is null ? double.NaN : Clock.Seconds(() => local.Minimise()), local?.Minimise() ?? double.NaN);
    }

    private sealed record Trial(Proof Proof, double Evaluation, double CoefficientBytes, double LocalSeconds, double LocalValue);
}

using FracKernel;
using FracKernel.Examples;

// A model, written as on paper.
var model = new Model();
var x = model.AddVariable("x", 0, 8);
var y = model.AddVariable("y", lower: 0);
model.Add(x + 2 * y <= 9);
Result result = model.Maximize(6 * x / (x + 3) + 4 * y / (y + 2));
Console.WriteLine($"{result.Status}: {result.Objective:F6} at x = {x.ValueIn(result):F6}, y = {y.ValueIn(result):F6}");

// The same problem as spans, for a solver that is used again and again.
var solver = new SumSolver();
var problem = new SumProblem
{
    Sense = Sense.Maximize,
    Lower = [0, 0],
    Upper = [8, double.PositiveInfinity],
    Numerators = [6, 0, 0, /**/ 0, 4, 0],
    Denominators = [1, 0, 3, /**/ 0, 1, 2],
    Rows = [1, 2],
    RowUpper = [9],
};
Span<double> point = stackalloc double[2];
SumResult answer = solver.Solve(problem, point);
Console.WriteLine($"{answer.Status}: no point exceeds {answer.Bound:F6}");

// The kernels on their own.
var batch = new RatioBatch(variables: 2, problem.Numerators, problem.Denominators);
Span<double> gradient = stackalloc double[2];
double sum = batch.SumGradient(point, gradient);
Console.WriteLine($"sum {sum:F6}, gradient ({gradient[0]:F6}, {gradient[1]:F6}), largest term {batch.Max(point).Index}");

Triangulation.Run(Console.Out);
Func<TextWriter, Result>[] programs =
    [GrowthRate.Run, RatioGoals.Run, CuttingStock.Run, EnergyEfficiency.Run, CapacityPerCost.Run];
Result[] results = [result, .. programs.Select(run => run(Console.Out))];
return results.All(each => each.Status == Status.Optimal) && answer.Objective == result.Objective ? 0 : 1;

// Solves the two problems of installs.py, with each of the three packages in use.
using System.Globalization;
using FracKernel;
using FracKernel.Applications;
using FracKernel.Formats;

var model = new Model();
var (x, y) = (model.AddVariable("x", 0, 4), model.AddVariable("y", 0, 4));
var terms = Enumerable.Range(1, 500).SelectMany(i => new[] { (x + i) / (i * y + 2), (i * y + 2) / (x + i) });
Report(model.Minimize(RatioSum.Of(terms)));
Report(new Solver().Solve(ProblemFile.Load("wide.json")));

// An eigenproblem is the one use of MathNet, which trimming must leave working.
Result quotient = new Solver().Solve(ProblemText.Parse("max (2 a^2 + 2 a b + 2 b^2) / (a^2 + b^2)"));
Result generated = new Solver().Solve(BenchmarkProblem.Generate(BenchmarkFamily.Smooth, 1000, 3));
return Math.Abs(quotient.Objective - 3) < 1e-5 && generated.Status == Status.Optimal ? 0 : 1;

static void Report(Result result) => Console.WriteLine(result.Status == Status.Optimal
    ? string.Create(CultureInfo.InvariantCulture, $"optimal {result.Objective} {result.Bound} {result.X[0]}")
    : $"failed: {result.Message}");

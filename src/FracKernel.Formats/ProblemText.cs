using FracKernel.Formats.Text;

namespace FracKernel.Formats;

/// <summary>Problems as a person would write them: the <c>.frac</c> format.</summary>
public static class ProblemText
{
    /// <summary>Reads a problem such as <c>max (2x + y) / (x + y + 1) s.t. 0 &lt;= x, y &lt;= 4</c>.</summary>
    /// <param name="text">The problem.</param>
    /// <param name="region">A model that supplies variables and rows. The text may use the name of a row for its form.</param>
    /// <exception cref="ProblemFormatException">The text does not hold a problem.</exception>
    public static Problem Parse(string text, LinearModel? region = null) => new ProblemParser(text, region).ReadProblem();

    /// <summary>Adds constraints such as <c>x + y &lt;= 4; integer x</c> to a problem.</summary>
    /// <exception cref="ProblemFormatException">The text does not hold constraints on the problem's variables.</exception>
    public static Problem Constrain(Problem problem, string constraints) =>
        new ProblemParser(constraints, new LinearModel(problem.Name, problem.Variables, problem.Constraints)).Constrain(problem);

    /// <summary>The text from which <see cref="Parse"/> reads the same problem, to the last bit of each number.</summary>
    /// <exception cref="ProblemFormatException">Several variables have the same name.</exception>
    public static string Format(Problem problem) => new ProblemPrinter(problem).Print();
}

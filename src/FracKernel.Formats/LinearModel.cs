using System.Collections.Immutable;
using FracKernel.Formats.Models;

namespace FracKernel.Formats;

/// <summary>A linear or mixed-integer program from an MPS or LP file, to serve as the region of a problem.</summary>
public sealed class LinearModel
{
    internal LinearModel(string? name, ImmutableArray<Variable> variables, ImmutableArray<Constraint> constraints) =>
        (Name, Variables, Constraints) = (name, variables, constraints);

    /// <summary>The model's name.</summary>
    public string? Name { get; }

    /// <summary>The columns, with their bounds.</summary>
    public ImmutableArray<Variable> Variables { get; }

    /// <summary>The rows that have a limit.</summary>
    public ImmutableArray<Constraint> Constraints { get; }

    /// <summary>The form of each row that has a name, the objective and other free rows included.</summary>
    internal IReadOnlyDictionary<string, LinearForm> Forms { get; init; } = new Dictionary<string, LinearForm>();

    internal Sense Sense { get; init; }

    internal LinearForm Objective { get; init; }

    /// <summary>Reads an MPS file, free or fixed.</summary>
    /// <exception cref="ProblemFormatException">The text does not hold a linear model.</exception>
    public static LinearModel ParseMps(string text) => MpsReader.Read(new SourceText(text));

    /// <summary>Reads an LP file as CPLEX, Gurobi, HiGHS and GLPK write it.</summary>
    /// <exception cref="ProblemFormatException">The text does not hold a linear model.</exception>
    public static LinearModel ParseLp(string text) => new LpReader(new SourceText(text)).Read();

    /// <summary>The model with its own, linear objective. <see cref="ProblemText.Parse"/> gives it another.</summary>
    public Problem ToProblem() => new()
    {
        Name = Name,
        Sense = Sense,
        Variables = Variables,
        Ratios = [new Term(Objective, default(LinearForm).WithConstant(1))],
        Constraints = Constraints,
    };
}

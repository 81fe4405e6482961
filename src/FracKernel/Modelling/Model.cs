namespace FracKernel;

/// <summary>Builds a problem from variables and operators, as it would be written on paper, and solves it.</summary>
/// <param name="name">A name, which results repeat.</param>
public sealed class Model(string? name = null)
{
    private readonly List<Variable> variables = [];
    private readonly List<Constraint> constraints = [];

    /// <summary>Adds a variable, which is free unless it is given bounds.</summary>
    public ModelVariable AddVariable(
        string name, double lower = double.NegativeInfinity, double upper = double.PositiveInfinity) =>
        Declare(new Variable(name, lower, upper));

    /// <summary>Adds a variable that takes whole values only.</summary>
    public ModelVariable AddInteger(
        string name, double lower = double.NegativeInfinity, double upper = double.PositiveInfinity) =>
        Declare(new Variable(name, lower, upper, IsInteger: true));

    /// <summary>Adds a variable that is 0 or 1.</summary>
    public ModelVariable AddBinary(string name) => AddInteger(name, 0, 1);

    /// <summary>Adds a row, such as <c>6 * x + 3 * y &lt;= 10</c>, <c>(x + y).EqualTo(1)</c> or <c>x / y &gt;= 2</c>.</summary>
    public void Add(Condition condition, string? name = null)
    {
        Ownership.Common(this, condition.Owner);
        constraints.Add(condition.Row with { Name = name });
    }

    /// <summary>Finds the global minimum.</summary>
    public Result Minimize(Objective objective, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        new Solver().Solve(ToProblem(Sense.Minimize, objective), options, cancellationToken) with { Owner = this };

    /// <summary>Finds the global maximum.</summary>
    public Result Maximize(Objective objective, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        new Solver().Solve(ToProblem(Sense.Maximize, objective), options, cancellationToken) with { Owner = this };

    /// <summary>The problem as plain data, to save or to pass to a <see cref="Solver"/>.</summary>
    public Problem ToProblem(Sense sense, Objective objective)
    {
        Ownership.Common(this, objective.Owner);
        return new Problem
        {
            Name = name,
            Sense = sense,
            Aggregate = objective.Aggregate,
            Variables = [.. variables],
            Ratios = [.. objective.Terms.Select(term => term with
            {
                NumeratorCurvature = QuadraticExpression.Widen(term.NumeratorCurvature, variables.Count),
                DenominatorCurvature = QuadraticExpression.Widen(term.DenominatorCurvature, variables.Count),
            })],
            Constraints = [.. constraints],
        };
    }

    private ModelVariable Declare(Variable variable)
    {
        variables.Add(variable);
        return new ModelVariable(this, variables.Count - 1);
    }
}

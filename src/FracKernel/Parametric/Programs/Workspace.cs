using FracKernel.Problems;

namespace FracKernel.Parametric;

/// <summary>Chooses the solver of each linear program, and frees the instances of HiGHS when the work is done.</summary>
internal sealed class Workspace(Budget budget, bool usesHighs = false) : IDisposable
{
    // Up to here the dense simplex method measured faster than HiGHS.
    public const int MostDenseVariables = 128;

    private readonly List<HighsProgram> programs = [];

    public Budget Budget => budget;

    /// <summary>A program in the problem's variables and some <paramref name="extra"/> columns.</summary>
    public LinearProgram CreateProgram(int variables, int extra = 0, bool[]? integer = null)
    {
        if (integer is null && !usesHighs && variables <= MostDenseVariables)
            return new DenseSimplex(variables + extra, budget);
        programs.Add(new HighsProgram(variables + extra, budget, integer is null ? null : [.. integer, .. new bool[extra]]));
        return programs[^1];
    }

    /// <summary>A workspace like this one, for programs that are needed for a shorter time.</summary>
    public Workspace Nested(bool alwaysHighs = false) => new(budget, alwaysHighs || usesHighs);

    public void Dispose() => programs.ForEach(program => program.Dispose());
}

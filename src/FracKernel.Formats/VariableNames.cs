using System.Collections.Immutable;

namespace FracKernel.Formats;

/// <summary>Finds variables by name, for coefficients that are given sparsely.</summary>
internal sealed class VariableNames
{
    // Null for a name that several variables have.
    private readonly Dictionary<string, int?> indices = [];

    public VariableNames(ImmutableArray<Variable> variables)
    {
        for (int j = 0; j < variables.Length; j++)
            indices[variables[j].Name] = indices.ContainsKey(variables[j].Name) ? null : j;
    }

    public int? IndexOf(string name) => indices.GetValueOrDefault(name);

    /// <summary>Why a name has no index.</summary>
    public string FaultIn(string name) =>
        indices.Count == 0 ? "coefficients by name need the list \"variables\""
        : indices.ContainsKey(name) ? "several variables have this name"
        : $"there is no such variable; the nearest name is {Excerpt.Nearest(name, indices.Keys)}";
}

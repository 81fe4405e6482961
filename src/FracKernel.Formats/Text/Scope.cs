namespace FracKernel.Formats.Text;

/// <summary>The names of a problem: its variables, in order of appearance, and the rows of an LP model under it.</summary>
internal sealed class Scope
{
    private const int Several = -1;

    private readonly SourceText source;
    private readonly Dictionary<string, int> indices = [];
    private readonly IReadOnlyDictionary<string, LinearForm> rows;

    // Over a region that is given, a new name is more likely a slip than a new free variable.
    private readonly bool isClosed;
    private ILookup<string, string>? spellings;

    public Scope(SourceText source, LinearModel? region)
    {
        (this.source, isClosed, rows) = (source, region is not null, region?.Forms ?? new Dictionary<string, LinearForm>());
        Variables = [.. region?.Variables ?? []];
        for (int j = 0; j < Variables.Count; j++)
            indices[Variables[j].Name] = indices.ContainsKey(Variables[j].Name) ? Several : j;
    }

    public List<Variable> Variables { get; }

    /// <summary>The z of <c>maximize z = ...</c>.</summary>
    public string? ObjectiveName { get; set; }

    private IEnumerable<string> AllNames => indices.Keys.Union(rows.Keys);

    public bool IsKnown(string name) => indices.ContainsKey(Given(name)) || rows.ContainsKey(Given(name));

    /// <summary>Whether a name is known to an LP model.</summary>
    public bool IsGiven(string name) => isClosed && IsKnown(name);

    public bool IsRow(string name) => !indices.ContainsKey(Given(name)) && rows.ContainsKey(Given(name));

    public Expression ValueOf(Token name) =>
        new(IsRow(name.Name) ? Polynomial.Of(rows[Given(name.Name)]) : new Polynomial().Add(IndexOf(name, mayBeNew: true), 1));

    public void Declare(Token name)
    {
        if (indices.TryAdd(name.Name, Variables.Count))
            Variables.Add(new Variable(name.Name));
    }

    /// <summary>Narrows a variable's range.</summary>
    public void Restrict(int index, double lower, double upper, bool integer = false)
    {
        Variable old = Variables[index];
        Variables[index] = new(old.Name, Math.Max(old.Lower, lower), Math.Min(old.Upper, upper), old.IsInteger || integer);
    }

    public int IndexOf(Token name, bool mayBeNew)
    {
        if (indices.TryGetValue(Given(name.Name), out int index))
            return index != Several ? index : throw source.Fault(name.Start, "several variables have this name");
        if (name.Name == ObjectiveName)
            throw source.Fault(name.Start, "expected a variable, but this is the name of the objective");
        if (isClosed || !mayBeNew)
        {
            throw source.Fault(name.Start, $"there is no variable {Excerpt.Quote(name.Name)}"
                + (indices.Count > 0 ? $"; the nearest name is {Excerpt.Nearest(name.Name, AllNames)}" : ""));
        }

        Declare(name);
        return Variables.Count - 1;
    }

    /// <summary>A name as the region spells it: tables and MPS files often come in capitals.</summary>
    private string Given(string name)
    {
        if (!isClosed || indices.ContainsKey(name) || rows.ContainsKey(name))
            return name;
        spellings ??= AllNames.ToLookup(known => known, StringComparer.OrdinalIgnoreCase);
        return spellings[name].ToArray() is [var only] ? only : name;
    }
}

using FracKernel.Parametric;
using FracKernel.Problems;

namespace FracKernel.Outer;

/// <summary>A variable at its place in a basis. The cuts are numbered after the program's own variables.</summary>
internal struct Slot(int variable)
{
    public int Variable = variable;
    public double Value, Lower, Upper;
    public bool IsAtUpper;
}

/// <summary>Which variables of a program are basic, their values, and the tableau that ties them to the others.</summary>
internal sealed unsafe class Basis
{
    private const double SmallestPivot = 1e-10;

    private readonly FormProgram program;
    private readonly Budget budget;
    private readonly Tableau tableau;
    private readonly double[] scratch;

    // A basic variable's row, or the complement of a non-basic one's column.
    private readonly List<int> places = [];
    private Slot[] basic = [];
    private double[] entries = [];

    public Basis(FormProgram program, Budget budget)
    {
        (this.program, this.budget, tableau) = (program, budget, new Tableau(program.Columns));
        (NonBasic, scratch) = (new Slot[program.Columns], new double[program.Columns]);
        Factor([]);
    }

    public Span<Slot> Basic => basic.AsSpan(0, tableau.Rows);

    public Slot[] NonBasic { get; }

    public int PivotsSinceFactoring { get; private set; }

    /// <summary>Measures the edges, and gives their squared lengths, which pivots keep up to date.</summary>
    public ReadOnlySpan<double> MeasureEdges()
    {
        tableau.Measure();
        return tableau.Lengths;
    }

    public int PlaceOf(int variable) => places[variable];

    public Span<double> Row(int row) => new(tableau[row], NonBasic.Length);

    /// <summary>A copy of a column, which the next <see cref="Move"/> and <see cref="Pivot"/> go by.</summary>
    public ReadOnlySpan<double> Column(int column)
    {
        Span<double> copy = entries.AsSpan(0, tableau.Rows);
        double* entry = tableau[0] + column;
        for (int row = 0, stride = tableau.Stride; row < copy.Length; row++, entry += stride)
            copy[row] = *entry;
        return copy;
    }

    /// <summary>target += factor * (a variable in terms of the non-basic ones)</summary>
    public void Express(int variable, double factor, Span<double> target)
    {
        if (places[variable] < 0)
            target[~places[variable]] += factor;
        else
            Numbers.AddMultiple(target, factor, Row(places[variable]));
    }

    public void Move(int column, double step)
    {
        Span<Slot> slots = Basic;
        ReadOnlySpan<double> rates = entries.AsSpan(0, slots.Length);
        for (int row = 0; row < slots.Length; row++)
            slots[row].Value += step * rates[row];
        NonBasic[column].Value += step;
    }

    public void Pivot(int row, int column)
    {
        tableau.Pivot(row, column, entries.AsSpan(0, tableau.Rows));
        (basic[row], NonBasic[column]) = (NonBasic[column], basic[row]);
        (places[basic[row].Variable], places[NonBasic[column].Variable]) = (row, ~column);
        PivotsSinceFactoring++;
    }

    /// <summary>Reads the bounds, puts each non-basic variable on one of its own, and computes the basic ones.</summary>
    public void Settle()
    {
        for (int column = 0; column < NonBasic.Length; column++)
        {
            ref Slot slot = ref NonBasic[column];
            ReadBounds(ref slot);
            slot.IsAtUpper = double.IsFinite(slot.Upper) && (slot.IsAtUpper || double.IsInfinity(slot.Lower));
            scratch[column] = slot.Value = slot.IsAtUpper ? slot.Upper : double.IsFinite(slot.Lower) ? slot.Lower : 0;
        }

        for (int row = 0; row < tableau.Rows; row++)
        {
            ReadBounds(ref basic[row]);
            basic[row].Value = Numbers.Dot(Row(row), scratch);
        }
    }

    /// <summary>Gives a row to the variable that comes next in the numbering.</summary>
    public void Add(int[] indices, double[] values)
    {
        places.Add(0);
        Append(places.Count - 1, indices, values);
    }

    /// <summary>Numbers the cuts anew. Those whose new number is negative must be basic, and lose their rows.</summary>
    public void Renumber(ReadOnlySpan<int> numbers)
    {
        int first = program.Variables;
        places.RemoveRange(first + program.Cuts.Count, places.Count - first - program.Cuts.Count);
        for (int row = tableau.Rows - 1; row >= 0; row--)
        {
            if (basic[row].Variable < first || (basic[row].Variable = numbers[basic[row].Variable - first]) >= 0)
                continue;
            basic[row] = basic[--tableau.Rows];
            tableau.Copy(tableau.Rows, row);
        }

        for (int row = 0; row < tableau.Rows; row++)
            places[basic[row].Variable] = row;
        for (int column = 0; column < NonBasic.Length; column++)
        {
            ref int variable = ref NonBasic[column].Variable;
            places[variable = variable < first ? variable : numbers[variable - first]] = ~column;
        }
    }

    /// <summary>The non-basic variables; one at its upper bound as its complement.</summary>
    public int[] Describe() => Array.ConvertAll(NonBasic, slot => slot.IsAtUpper ? ~slot.Variable : slot.Variable);

    /// <summary>Computes the tableau afresh for such a description. A variable that depends on the others stays basic.</summary>
    public void Factor(ReadOnlySpan<int> description)
    {
        int count = program.Variables + program.Cuts.Count;
        bool[] isWanted = new bool[count];
        foreach (int entry in description)
            isWanted[Math.Max(entry, ~entry)] = true;
        places.Clear();
        tableau.Rows = 0;
        for (int variable = 0; variable < count; variable++)
            places.Add(~variable);
        for (int column = 0; column < NonBasic.Length; column++)
            NonBasic[column] = new Slot(column);

        // The rows that stay basic come last, so that the pivots do not have to update them.
        for (int variable = program.Columns; variable < count; variable++)
        {
            if (variable < program.Variables || isWanted[variable])
                Append(variable);
            if (isWanted[variable] && !budget.IsSpent())
                MakeNonBasic(variable, isWanted);
        }

        for (int variable = program.Variables; variable < count; variable++)
        {
            if (!isWanted[variable])
                Append(variable);
        }

        foreach (int entry in description)
        {
            if (entry < 0 && places[~entry] < 0)
                NonBasic[~places[~entry]].IsAtUpper = true;
        }

        PivotsSinceFactoring = 0;
    }

    private void MakeNonBasic(int variable, bool[] isWanted)
    {
        ReadOnlySpan<double> row = Row(places[variable]);
        (int best, double largest) = (-1, SmallestPivot);
        for (int column = 0; column < row.Length; column++)
        {
            if (Math.Abs(row[column]) > largest && !isWanted[NonBasic[column].Variable])
                (best, largest) = (column, Math.Abs(row[column]));
        }

        if (best < 0)
            return;
        Column(best);
        Pivot(places[variable], best);
    }

    private void Append(int variable)
    {
        (int form, int cut) = (variable - program.Columns, variable - program.Variables);
        if (cut < 0)
            Append(variable, program.Forms[form].Indices, program.Forms[form].Values);
        else
            Append(variable, program.Cuts[cut].Indices, program.Cuts[cut].Values);
    }

    private void Append(int variable, int[] indices, double[] values)
    {
        if (tableau.Rows == basic.Length)
        {
            Array.Resize(ref basic, 2 * basic.Length + 64);
            Array.Resize(ref entries, basic.Length);
        }

        (basic[tableau.Rows], places[variable]) = (new Slot(variable), tableau.Rows);
        var row = new Span<double>(tableau.Append(), NonBasic.Length);
        for (int k = 0; k < indices.Length; k++)
            Express(indices[k], values[k], row);
    }

    private void ReadBounds(ref Slot slot) => (slot.Lower, slot.Upper) = slot.Variable < program.Variables
        ? (program.Lower[slot.Variable], program.Upper[slot.Variable])
        : (program.Cuts[slot.Variable - program.Variables].Limit, double.PositiveInfinity);
}

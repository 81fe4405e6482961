using FracKernel.Formats.Text;

namespace FracKernel.Formats.Models;

/// <summary>Reads an MPS file. Where programs differ on its meaning, this follows CPLEX.</summary>
internal sealed class MpsReader(SourceText source, bool isFixed)
{
    private readonly ModelBuilder model = new();
    private readonly Dictionary<string, (ModelRow Row, char Type)> rows = [];
    private readonly Dictionary<string, double> rightSides = [], ranges = [];
    private readonly Dictionary<string, string> setNames = [];
    private readonly HashSet<(string Row, int Column)> entries = [];
    private readonly HashSet<int> bounded = [], boundedBelow = [];
    private string section = "";
    private bool insideMarkers;
    private int position, currentColumn = -1;

    /// <summary>If a name holds a space, the free layout fails. If both fail, the later fault is the real one.</summary>
    public static LinearModel Read(SourceText source)
    {
        (MpsReader free, MpsReader fixedWidth) = (new(source, isFixed: false), new(source, isFixed: true));
        try
        {
            return free.Read();
        }
        catch (ProblemFormatException fault)
        {
            try
            {
                return fixedWidth.Read();
            }
            catch (ProblemFormatException) when (fixedWidth.position <= free.position)
            {
                throw fault;
            }
        }
    }

    private LinearModel Read()
    {
        for (int end; position < source.Text.Length; position = end + 1)
        {
            end = source.EndOfLine(position);
            if (source.Text.AsSpan(position).StartsWith("*SENSE:Max", StringComparison.Ordinal))
                model.Sense = Sense.Maximize; // PuLP says so in a comment.
            if (source[position] is '*' or '`' || new MpsLine(source, position, end, isFixed) is not { Count: > 0 } line)
                continue;
            if (!StartsSection(line))
                ReadData(line);
            else if (section == "ENDATA")
                return Finish();
        }

        throw source.Expected("ENDATA", source.Text.Length, source.Text.Length);
    }

    private bool StartsSection(MpsLine line)
    {
        string word = line.Word(0);
        bool takesWords = section is "" or "NAME" or "OBJSENSE" && word is "NAME" or "OBJSENSE";
        if (!takesWords && (line.Count > 1 || word is not ("ROWS" or "COLUMNS" or "RHS" or "RANGES" or "BOUNDS" or "ENDATA")))
            return false;
        section = word;
        if (line.Count > 1 && word == "NAME")
            model.Name = Utf8Input.IsGarbled(line.From(1)) ? null : line.From(1);
        else if (line.Count > 1)
            ReadSense(line, 1);
        return true;
    }

    private void ReadData(MpsLine line)
    {
        if (!line.IsIndented && line.Word(0)
            is "SOS" or "QUADOBJ" or "QMATRIX" or "QSECTION" or "QCMATRIX" or "CSECTION" or "INDICATORS" or "GENCONS" or "PWLOBJ")
        {
            throw line.Fault(0, "this section is not supported: a region has linear rows, bounds and integer variables");
        }

        switch (section)
        {
            case "OBJSENSE": ReadSense(line, 0); break;
            case "ROWS": ReadRow(line); break;
            case "COLUMNS": ReadColumn(line); break;
            case "RHS": ReadValues(line, rightSides); break;
            case "RANGES": ReadValues(line, ranges); break;
            case "BOUNDS": ReadBound(line); break;
            default: throw line.Expected(0, section == "" ? "NAME or ROWS" : "ROWS");
        }
    }

    private void ReadSense(MpsLine line, int field) => model.Sense = line.Word(field) switch
    {
        "MIN" or "MINIMIZE" => Sense.Minimize,
        "MAX" or "MAXIMIZE" => Sense.Maximize,
        _ => throw line.Expected(field, "MIN or MAX"),
    };

    private void ReadRow(MpsLine line)
    {
        char type = line.Word(0) is [('N' or 'L' or 'G' or 'E') and var letter] ? letter : throw line.Expected(0, "N, L, G or E");
        line.RequireCount(2, 2, "a type and the name of a row");
        var row = new ModelRow(line[1]);
        model.Rows.Add(rows.TryAdd(line[1], (row, type)) ? row : throw line.Fault(1, "there is already a row with this name"));
        model.Objective ??= type == 'N' ? row : null;
    }

    private void ReadColumn(MpsLine line)
    {
        int column = currentColumn;
        int first = line.OmitsName && column >= 0 ? 0 : 1;
        line.RequireCount(first + (line.Count > 3 ? 4 : 2), 5, "a column, and one or two rows with a number each");
        if (line.Word(first) == "MARKER" && !rows.ContainsKey(line[first]))
        {
            string marker = line.Word(first + 1);
            insideMarkers =
                marker is "INTORG" or "INTEND" ? marker == "INTORG" : throw line.Expected(first + 1, "INTORG or INTEND");
            return;
        }

        column = currentColumn = first == 0 ? column : model.Column(line[0]);
        if (insideMarkers)
            model.Variables[column] = model.Variables[column] with { IsInteger = true };
        for (int field = first; field < line.Count; field += 2)
        {
            ModelRow row = RowAt(line, field);
            row.Form.Add(column, entries.Add((row.Name!, column)) ? line.Number(field + 1) : throw Twice(line, field));
        }
    }

    private void ReadValues(MpsLine line, Dictionary<string, double> values)
    {
        line.RequireCount(2, 5, "the name of a set, and one or two rows with a number each");
        if (line.Count % 2 == 1)
            RequireOneSet(line, 0);
        for (int field = line.Count % 2; field < line.Count; field += 2)
        {
            if (!values.TryAdd(RowAt(line, field).Name!, ModelBuilder.Limit(line.Number(field + 1))))
                throw Twice(line, field);
        }
    }

    private void ReadBound(MpsLine line)
    {
        string type = line.Word(0);
        bool hasValue = type is "UP" or "LO" or "FX" or "LI" or "UI";
        if (!hasValue && type is not ("FR" or "MI" or "PL" or "BV"))
            throw line.Expected(0, "a bound of type UP, LO, FX, FR, MI, PL, BV, LI or UI");
        line.RequireCount(hasValue ? 3 : 2, 4, "a type, the name of a set, a column and a number");

        // The set's name may be left out, and a type that needs no number may have one.
        bool endsInNumber = hasValue || line.Count == 4
            || (line.Count == 3 && model.Find(line[2]) is null && model.Find(line[1]) is not null);
        int field = line.Count - (endsInNumber ? 2 : 1);
        if (field == 2)
            RequireOneSet(line, 1);
        int column = model.Find(line[field]) ?? throw line.Expected(field, "a column that COLUMNS lists");
        (Variable old, double value) = (model.Variables[column], hasValue ? ModelBuilder.Limit(line.Number(field + 1)) : 0);
        Variable variable = type switch
        {
            "UP" or "UI" when value < 0 && !boundedBelow.Contains(column) => new(old.Name, Upper: value),
            "UP" or "UI" => old with { Upper = value },
            "LO" or "LI" => old with { Lower = value },
            "FX" => new(old.Name, value, value),
            "MI" => old with { Lower = double.NegativeInfinity },
            "PL" => old with { Upper = double.PositiveInfinity },
            "BV" => new(old.Name, 0, 1),
            _ => new(old.Name),
        };
        model.Variables[column] = variable with { IsInteger = old.IsInteger || type is "LI" or "UI" or "BV" };
        bounded.Add(column);
        if (type is not ("UP" or "UI" or "PL"))
            boundedBelow.Add(column);
    }

    private LinearModel Finish()
    {
        foreach ((string name, (ModelRow row, char type)) in rows)
        {
            double side = rightSides.GetValueOrDefault(name);
            double range = ranges.GetValueOrDefault(name, type == 'E' ? 0 : double.PositiveInfinity);
            double Beyond(double width) => double.IsInfinity(width) ? width : side + width;
            if (type == 'N')
                row.Form.Add(new Polynomial(-side));
            else if (type == 'L' || (type == 'E' && range < 0))
                (row.Lower, row.Upper) = (Beyond(-Math.Abs(range)), side);
            else
                (row.Lower, row.Upper) = (side, Beyond(Math.Abs(range)));
        }

        // Between markers, a column that BOUNDS does not mention is binary.
        for (int j = 0; j < model.Variables.Count; j++)
        {
            if (model.Variables[j].IsInteger && !bounded.Contains(j))
                model.Variables[j] = model.Variables[j] with { Upper = 1 };
        }

        return model.Build();
    }

    private void RequireOneSet(MpsLine line, int field)
    {
        if (!setNames.TryAdd(section, line[field]) && setNames[section] != line[field])
            throw line.Expected(field, $"only one set in {section}, {Excerpt.Quote(setNames[section])}");
    }

    private ModelRow RowAt(MpsLine line, int field) =>
        rows.TryGetValue(line[field], out var found) ? found.Row : throw line.Expected(field, "a row that ROWS lists");

    private static ProblemFormatException Twice(MpsLine line, int field) => line.Fault(field, "this entry is given twice");
}

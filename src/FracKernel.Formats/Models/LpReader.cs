using FracKernel.Formats.Text;

namespace FracKernel.Formats.Models;

/// <summary>Reads the linear and integer parts of the LP format of CPLEX.</summary>
internal sealed class LpReader(SourceText source)
{
    private static readonly (double, double) Free = (double.NegativeInfinity, double.PositiveInfinity);

    private readonly ModelBuilder model = new();
    private readonly LpCursor cursor = new(source);
    private readonly List<int> binaries = [];

    public LinearModel Read()
    {
        for (bool first = true; ; first = false)
        {
            LpSection section = cursor.TakeHeading() ?? throw cursor.Expected(first ? "\"Minimize\" or \"Maximize\"" : "\"End\"");
            if (section == LpSection.End)
                return Finish();
            if (section is LpSection.Minimize or LpSection.Maximize)
                ReadObjective(section == LpSection.Minimize ? Sense.Minimize : Sense.Maximize);
            while (!cursor.EndsSection)
                ReadItem(section);
        }
    }

    private void ReadItem(LpSection section)
    {
        switch (section)
        {
            case LpSection.Constraints: ReadConstraint(); break;
            case LpSection.Bounds: ReadBound(); break;
            case LpSection.Binaries: binaries.Add(ReadInteger()); break;
            case LpSection.Integers: ReadInteger(); break;
            case LpSection.Unsupported:
                throw cursor.Fault("this section is not supported: a region has linear rows, bounds and integer variables");
            default: throw cursor.Expected("+, - or \"Subject To\"");
        }
    }

    private void ReadObjective(Sense sense)
    {
        if (model.Objective is not null)
            throw cursor.Fault("expected only one objective");
        (model.Sense, model.Objective) = (sense, new ModelRow(cursor.TakeLabel()));
        model.Rows.Add(model.Objective);
        if (!cursor.EndsSection)
            model.Objective.Form.Add(ReadSum());
    }

    /// <summary>[label:] [number relation] sum relation number</summary>
    private void ReadConstraint()
    {
        var row = new ModelRow(cursor.TakeLabel());
        (double, double) limits = Free;
        Polynomial sum = cursor.Next is '<' or '>' or '=' ? new Polynomial() : ReadSum();
        char relation = ReadRelation();
        if (sum.IsConstant && ReadSum(stopAtNumber: true) is var middle)
        {
            (limits, sum) = middle.IsConstant
                ? (Limited(limits, relation, middle.Constant), sum)
                : (Limited(limits, Mirror(relation), sum.Constant), middle);
            if (!middle.IsConstant)
                limits = Limited(limits, ReadRelation(), ReadLimit());
        }
        else
        {
            limits = Limited(limits, relation, ReadLimit());
        }

        if (!cursor.StartsLine && !cursor.IsAtLabel && !cursor.EndsSection)
            throw cursor.Expected("only a number on the right of a constraint");
        row.Form.Add(sum);
        (row.Lower, row.Upper) = limits;
        model.Rows.Add(row);
    }

    /// <summary>name free, or [number relation] name [relation number]</summary>
    private void ReadBound()
    {
        double? sign = cursor.TakeSign();
        (double Limit, char Relation)? before = cursor.TakeNumber() is { } number ? ((sign ?? 1) * number, ReadRelation())
            : sign is null ? null
            : throw cursor.Expected("a number");
        int column = model.Column(cursor.TakeName());
        Variable variable = model.Variables[column];
        (double Lower, double Upper) limits = (variable.Lower, variable.Upper);
        if (before is (var limit, var relation))
            limits = Limited(limits, Mirror(relation), limit);
        if (cursor.TakeRelation() is { } after)
            limits = Limited(limits, after, ReadLimit());
        else if (before is null)
            limits = cursor.Accept("free") ? Free : throw cursor.Expected("<=, >=, = or free");
        model.Variables[column] = variable with { Lower = limits.Lower, Upper = limits.Upper };
    }

    private int ReadInteger()
    {
        int column = model.Column(cursor.TakeName());
        model.Variables[column] = model.Variables[column] with { IsInteger = true };
        return column;
    }

    /// <summary>With <paramref name="stopAtNumber"/>, a number that ends its line is the whole sum.</summary>
    private Polynomial ReadSum(bool stopAtNumber = false)
    {
        var sum = new Polynomial();
        for (double? sign = cursor.TakeSign() ?? 1; sign is { } factor; sign = cursor.TakeSign())
        {
            double? number = cursor.TakeNumber();
            bool hasName = cursor is { IsAtName: true, EndsSection: false, IsAtLabel: false };
            if (number is null || (hasName && !(stopAtNumber && cursor.StartsLine)))
                sum.Add(model.Column(cursor.TakeName()), factor * (number ?? 1));
            else
                sum.Add(new Polynomial(factor * number.Value));
            if (stopAtNumber && sum.IsConstant && cursor.StartsLine)
                break;
        }

        return sum;
    }

    private char ReadRelation() => cursor.TakeRelation() ?? throw cursor.Expected("+, -, <=, >= or =");

    private double ReadLimit() => (cursor.TakeSign() ?? 1) * (cursor.TakeNumber() ?? throw cursor.Expected("a number"));

    private LinearModel Finish()
    {
        foreach (int column in binaries)
        {
            Variable old = model.Variables[column];
            model.Variables[column] = old with { Lower = Math.Max(old.Lower, 0), Upper = Math.Min(old.Upper, 1) };
        }

        return model.Build();
    }

    private static char Mirror(char relation) => relation switch { '<' => '>', '>' => '<', _ => '=' };

    private static (double, double) Limited((double Lower, double Upper) limits, char relation, double limit) =>
        (relation == '<' ? limits.Lower : ModelBuilder.Limit(limit), relation == '>' ? limits.Upper : ModelBuilder.Limit(limit));
}

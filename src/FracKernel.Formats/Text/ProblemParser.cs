using System.Collections.Immutable;

namespace FracKernel.Formats.Text;

/// <summary>Parses a <c>.frac</c> file: a name and a list of variables if it has them, the objective, the constraints.</summary>
internal sealed class ProblemParser
{
    private readonly LinearModel? region;
    private readonly Scope scope;
    private readonly Lexer tokens;
    private readonly ExpressionParser expressions;
    private readonly ConstraintParser constraints;
    private readonly RowList rows;
    private string? name;

    public ProblemParser(string text, LinearModel? region)
    {
        var source = new SourceText(text);
        (this.region, name, scope) = (region, region?.Name, new Scope(source, region));
        tokens = new Lexer(source, scope.IsGiven);
        var allowance = new Allowance(text.Length);
        (expressions, rows) = (new ExpressionParser(tokens, scope, allowance), new RowList(allowance));
        constraints = new ConstraintParser(tokens, expressions, scope, rows);
    }

    public Problem ReadProblem() => Located(() =>
    {
        ReadHeading();
        int start = tokens.Current.Start;
        Sense sense = ReadSense();
        Expression objective = expressions.Sum();
        if (tokens.Current.IsRelation || !IsAtStatementEnd || tokens.Current.Kind == Kind.Comma)
            throw tokens.Expected("an operator, or \"subject to\" before the constraints");
        ReadConstraints();
        expressions.Blamed = start;
        return new Problem
        {
            Name = name,
            Sense = sense,
            Aggregate = objective.Aggregate,
            Variables = [.. scope.Variables],
            Ratios = TermsOf(objective),
            Constraints = AllRows(),
        };
    });

    /// <summary>Reads text that has only constraints, and adds them to the problem whose region this parser was given.</summary>
    public Problem Constrain(Problem problem) => Located(() =>
    {
        ReadConstraints();
        return problem with { Variables = [.. scope.Variables], Constraints = AllRows() };
    });

    private bool IsAtStatementEnd => tokens.Current is { StartsLine: true }
        or { Kind: Kind.Semicolon or Kind.Comma or >= Kind.SubjectTo };

    private Problem Located(Func<Problem> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is UnsupportedException or ProblemFormatException)
        {
            throw new ProblemFormatException(
                (error is UnsupportedException ? tokens.Source.Fault(expressions.Blamed, error.Message) : error).Message, name);
        }
    }

    private void ReadHeading()
    {
        while (true)
        {
            if (tokens.Accept(Kind.Variables))
                constraints.Names().ForEach(scope.Declare);
            else if (tokens.Current.Name.Equals("name", StringComparison.OrdinalIgnoreCase))
                name = ReadName();
            else if (!tokens.Accept(Kind.Semicolon))
                return;
        }
    }

    /// <summary>The rest of the line, or what stands in quotes.</summary>
    private string ReadName()
    {
        int start = tokens.Current.End;
        if (!tokens.Source.Text.AsSpan(start).TrimStart(": \t").StartsWith('"'))
        {
            string line = tokens.TakeLine().TrimStart(':', ' ', '\t').TrimEnd();
            return Utf8Input.IsGarbled(line) ? throw tokens.Source.Fault(start, Utf8Input.NotUtf8) : line;
        }

        tokens.Take();
        tokens.Accept(Kind.Colon);
        return tokens.Take().Name;
    }

    private Sense ReadSense()
    {
        Sense sense = tokens.Accept(Kind.Min) || tokens.Accept(Kind.Minimize) ? Sense.Minimize
            : tokens.Accept(Kind.Max) || tokens.Accept(Kind.Maximize) ? Sense.Maximize
            : throw tokens.Expected("\"minimize\" or \"maximize\"");
        tokens.Accept(Kind.Colon);
        if (tokens.Current.Kind == Kind.Name && tokens.After(tokens.Current).Kind is Kind.Colon or Kind.Equal)
        {
            if (scope.IsKnown(tokens.Current.Name) && tokens.After(tokens.Current).Kind == Kind.Equal)
                throw tokens.Expected("a new name for the objective");
            scope.ObjectiveName = tokens.Take().Name;
            tokens.Take();
        }
        else if (EndOfSignature() is { } equal)
        {
            while (tokens.Previous.Start < equal.Start)
                tokens.Take();
        }

        return sense;
    }

    /// <summary>The equals sign of <c>f(x, y) =</c>, if that comes next.</summary>
    private Token? EndOfSignature()
    {
        if (tokens.Current.Kind != Kind.Name || tokens.After(tokens.Current) is not { Kind: Kind.Open } token)
            return null;
        do
            token = tokens.After(token);
        while (token.Kind is Kind.Name or Kind.Comma);
        return token.Kind == Kind.Close && tokens.After(token) is { Kind: Kind.Equal } equal ? equal : null;
    }

    private void ReadConstraints()
    {
        while (tokens.Current.Kind is not (Kind.End or Kind.EndWord))
        {
            if (tokens.Accept(Kind.SubjectTo) || tokens.Accept(Kind.Bounds))
            {
                tokens.Accept(Kind.Colon);
            }
            else if (!tokens.Accept(Kind.Semicolon) && !tokens.Accept(Kind.Comma) && !tokens.Accept(Kind.And))
            {
                constraints.Statement();
                if (!IsAtStatementEnd)
                    throw tokens.Expected("an operator or the end of the line");
            }
        }

        tokens.Accept(Kind.EndWord);
        tokens.Expect(Kind.End, "nothing after \"end\"");
    }

    private ImmutableArray<Term> TermsOf(Expression objective)
    {
        List<Fraction> terms = objective.Terms();
        int n = scope.Variables.Count;
        long matrices = terms.Sum(term => (term.Above.Inside.IsQuadratic ? 1 : 0) + (term.Below.Inside.IsQuadratic ? 1 : 0));
        if (n == 0)
            throw new UnsupportedException("expected a variable in the problem");
        if ((double)matrices * n * n > Limits.MatrixEntries)
        {
            throw new UnsupportedException(
                $"{matrices} quadratic forms in {n} variables are over the limit of {Limits.MatrixEntries} matrix entries");
        }

        return terms.TrueForAll(term => term.IsFinite)
            ? [.. terms.Select(term => term.WithSign(scope.Variables).ToTerm(n))]
            : throw new UnsupportedException("a number in the objective is too large for double precision");
    }

    private ImmutableArray<Constraint> AllRows() => [.. region?.Constraints ?? [], .. rows.ToConstraints(scope.Variables.Count)];
}

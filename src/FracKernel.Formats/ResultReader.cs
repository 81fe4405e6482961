using System.Collections.Immutable;
using System.Text.Json;

namespace FracKernel.Formats;

/// <summary>Reads one JSON result. Commands and other solvers add keys of their own, so unknown ones are passed over.</summary>
internal ref struct ResultReader(ReadOnlySpan<byte> text, long firstLine)
{
    private JsonCursor json = new(text, firstLine, subject: "result");

    public Result Read()
    {
        try
        {
            json.Advance();
            Result result = ReadResult();
            json.Advance();
            return result;
        }
        catch (JsonException error)
        {
            throw json.Malformed(error);
        }
    }

    private Result ReadResult()
    {
        (var result, bool hasStatus) = (new Result { Status = default }, false);
        for (json.BeginObject(); NextKey() is { } key; json.Skip())
        {
            hasStatus |= key == "status";
            result = key switch
            {
                "name" => result with { Name = json.Text() },
                "status" => result with { Status = json.Word<Status>() },
                "objective" => result with { Objective = json.Number() },
                "bound" => result with { Bound = json.Number() },
                "gap" => result with { Gap = json.Number() },
                "x" => result with { X = ReadNumbers() },
                "ray" => result with { Ray = ReadNumbers() },
                "ratio" => result with { Ratio = (int)ReadCount(int.MaxValue) },
                "constraint" => result with { Constraint = (int)ReadCount(int.MaxValue) },
                "dual" => result with { Dual = ReadDual() },
                "message" => result with { Message = json.Text() },
                "nodes" => result with { Nodes = ReadCount(long.MaxValue) },
                "seconds" => result with { Seconds = json.Number() },
                _ => result,
            };
        }

        return hasStatus ? result : throw json.Fault("a result needs the key \"status\"");
    }

    private DualSolution ReadDual()
    {
        var dual = new DualSolution([], [], []);
        for (json.BeginObject(); NextKey() is { } key; json.Skip())
        {
            dual = key switch
            {
                "weights" => dual with { Weights = ReadNumbers() },
                "signs" => dual with { Signs = ReadNumbers() },
                "multipliers" => dual with { Multipliers = ReadNumbers() },
                _ => dual,
            };
        }

        return dual;
    }

    /// <summary>The next key whose value is not null.</summary>
    private string? NextKey()
    {
        string? key = json.NextName();
        while (key is not null && json.Token == JsonTokenType.Null)
            key = json.NextName();
        return key;
    }

    private long ReadCount(long most) => json.Number() is >= 0 and var count && count <= most && double.IsInteger(count)
        ? (long)count
        : throw json.Fault("expected a whole number of 0 or more");

    private ImmutableArray<double> ReadNumbers()
    {
        ImmutableArray<double>.Builder numbers = ImmutableArray.CreateBuilder<double>();
        for (json.BeginArray(); json.NextItem();)
            numbers.Add(json.Number());
        return numbers.DrainToImmutable();
    }
}

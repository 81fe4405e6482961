using System.Text;
using System.Text.Json;

namespace FracKernel.Formats;

/// <summary>A forward-only JSON reader that knows its path, so that every fault names its place.</summary>
internal ref struct JsonCursor(ReadOnlySpan<byte> text, long firstLine, string subject = "problem")
{
    private static readonly JsonReaderOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
    private readonly ReadOnlySpan<byte> text = text;
    private readonly List<Step> path = [];
    private Utf8JsonReader reader = new(text, Lenient);

    // Where in the text the reader's own input begins.
    private int origin;

    public readonly JsonTokenType Token => reader.TokenType;

    /// <summary>The text after the current token.</summary>
    public readonly ReadOnlySpan<byte> Rest => text[(origin + (int)reader.BytesConsumed)..];

    public void Advance() => reader.Read();

    /// <summary>Passes over the array that begins here, given how many bytes remain from its closing bracket on.</summary>
    public void SkipScannedArray(int remaining)
    {
        origin = text.Length - remaining;
        reader = new Utf8JsonReader(text[origin..], isFinalBlock: true, reader.CurrentState);
        reader.Read();
    }

    /// <summary>Enters an object; <see cref="NextKey"/> then walks it.</summary>
    public readonly void BeginObject() => Begin(JsonTokenType.StartObject, "an object");

    /// <summary>Enters an array; <see cref="NextItem"/> then walks it.</summary>
    public readonly void BeginArray(string expected = "an array") => Begin(JsonTokenType.StartArray, expected);

    /// <summary>Moves to the next value that is not null and gives its key, or leaves the object and gives null.</summary>
    public string? NextKey(string[] known)
    {
        while (reader.Read() && Token == JsonTokenType.PropertyName)
        {
            long seen = path[^1].Count;
            path[^1] = new Step(null, seen);
            int index = 0;
            while (index < known.Length && !IsAt(known[index]))
                index++;
            if (index == known.Length)
                throw Fault($"unknown key {Excerpt.Quote(Text())}; the nearest known key is {Excerpt.Nearest(Text(), known)}");
            if ((seen & (1L << index)) != 0)
                throw Fault($"the key \"{known[index]}\" is given twice");
            path[^1] = new Step(known[index], seen | (1L << index));
            if (reader.Read() && Token != JsonTokenType.Null)
                return known[index];
        }

        path.RemoveAt(path.Count - 1);
        return null;
    }

    /// <summary>
    /// In an object whose keys are the user's: moves to the next value and gives its key, or leaves and gives null.
    /// </summary>
    public string? NextName()
    {
        if (reader.Read() && Token == JsonTokenType.PropertyName)
        {
            path[^1] = new Step(Text(), 0);
            reader.Read();
            return path[^1].Key;
        }

        path.RemoveAt(path.Count - 1);
        return null;
    }

    /// <summary>Passes over the current value.</summary>
    public void Skip() => reader.Skip();

    /// <summary>Moves to the next item, or leaves the array and gives false.</summary>
    public bool NextItem()
    {
        if (reader.Read() && Token != JsonTokenType.EndArray)
        {
            path[^1] = new Step(Step.Item, path[^1].Count + 1);
            return true;
        }

        path.RemoveAt(path.Count - 1);
        return false;
    }

    public double Number() =>
        Token != JsonTokenType.Number ? throw Expected("a number")
        : QuickNumber.Read(reader.ValueSpan, out double value) > 0 ? value
        : throw Fault("the number is too large for double precision");

    public readonly bool Boolean() =>
        Token is JsonTokenType.True or JsonTokenType.False ? Token == JsonTokenType.True : throw Expected("true or false");

    public string Text()
    {
        if (Token is not (JsonTokenType.String or JsonTokenType.PropertyName))
            throw Expected("a string");
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Fault(Utf8Input.NotUtf8);
        }
    }

    public TEnum Word<TEnum>()
        where TEnum : struct, Enum =>
        Words.Parse<TEnum>(Text())
        ?? throw Fault($"{Excerpt.Quote(Text())} is not one of {string.Join(", ", Words.All<TEnum>())}");

    public readonly ProblemFormatException Expected(string what) => Fault($"expected {what}, but found " + Token switch
    {
        JsonTokenType.StartObject => "an object",
        JsonTokenType.StartArray => "an array",
        JsonTokenType.String => "a string",
        JsonTokenType.Number => "a number",
        _ => Token.ToString().ToLowerInvariant(),
    });

    public readonly ProblemFormatException Fault(string cause)
    {
        ReadOnlySpan<byte> before = text[..(origin + (int)reader.TokenStartIndex)];
        return Fault(before.Count((byte)'\n'), before.Length - before.LastIndexOf((byte)'\n') - 1, cause);
    }

    /// <summary>Rewords the JSON parser's complaint, which counts from 0 and speaks of its own options.</summary>
    public readonly ProblemFormatException Malformed(JsonException error)
    {
        string cause = Excerpt.Cause(error);
        bool Says(string words) => error.Message.Contains(words, StringComparison.Ordinal);
        if (Says("is invalid after a single JSON value"))
            cause = $"more follows the end of the {subject} (a file with one {subject} a line is a batch)";
        else if (Says("end of data") || Says("Expected depth"))
            cause = $"the text ends before the {subject} does";
        else if (Says("does not contain any JSON"))
            cause = "the input is empty";
        JsonException place = (origin > 0 ? FirstError() : null) ?? error;
        return Fault(place.LineNumber ?? 0, place.BytePositionInLine ?? 0, $"not valid JSON: {cause}");
    }

    /// <summary>Parses from the start, since the reader has not counted the lines that it was made to skip.</summary>
    private readonly JsonException? FirstError()
    {
        try
        {
            for (var whole = new Utf8JsonReader(text, Lenient); whole.Read();)
                whole.Skip();
            return null;
        }
        catch (JsonException error)
        {
            return error;
        }
    }

    private bool IsAt(string key) => reader.ValueIsEscaped ? Text() == key : Ascii.Equals(reader.ValueSpan, key);

    private readonly ProblemFormatException Fault(long line, long column, string cause)
    {
        string place = string.Concat(path.Select(step => step.ToString())).TrimStart('.');
        return new ProblemFormatException(
            $"{place}{(place.Length > 0 ? ": " : "")}{cause} (line {firstLine + line}, column {column + 1})");
    }

    private readonly void Begin(JsonTokenType start, string expected) =>
        path.Add(Token == start ? default : throw Expected(expected));

    /// <summary>In an object, the current key and a bit for each key seen; in an array, the number of items begun.</summary>
    private readonly record struct Step(string? Key, long Count)
    {
        public const string Item = "[]";

        public override string ToString() => Key is null ? "" : Key == Item ? $"[{Count - 1}]" : $".{Excerpt.Shorten(Key)}";
    }
}

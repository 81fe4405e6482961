using System.Buffers;
using System.Collections.Immutable;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using FracKernel.Formats.Text;

namespace FracKernel.Formats;

/// <summary>Results as JSON.</summary>
public static class ResultJson
{
    // Names and messages stay legible. Quotes and control characters are still escaped.
    private static readonly JsonWriterOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    // A batch formats a result every few microseconds, so each thread keeps its writer.
    [ThreadStatic]
    private static (ArrayBufferWriter<byte> Buffer, Utf8JsonWriter Json)? spare;

    /// <summary>Reads a result, less its trace. Keys that it does not know are passed over.</summary>
    /// <param name="utf8">The text.</param>
    /// <param name="firstLine">The number that messages give its first line.</param>
    /// <exception cref="ProblemFormatException">The text does not hold a result.</exception>
    public static Result Parse(ReadOnlySpan<byte> utf8, long firstLine = 1) =>
        new ResultReader(utf8.StartsWith("\uFEFF"u8) ? utf8[3..] : utf8, firstLine).Read();

    /// <summary>A result as one line, with null for what is unknown or infinite.</summary>
    public static string Format(Result result) => Format(result, null);

    /// <summary>The same, with more keys.</summary>
    /// <param name="result">The result.</param>
    /// <param name="writeKeys">Writes further properties of the result's object.</param>
    internal static string Format(Result result, Action<Utf8JsonWriter>? writeKeys)
    {
        ArrayBufferWriter<byte> buffer = spare?.Buffer ?? new();
        Utf8JsonWriter json = spare?.Json ?? new(buffer, Readable);
        spare = null;
        json.WriteStartObject();
        WriteFindings(json, result);
        writeKeys?.Invoke(json);
        json.WriteNumber("nodes"u8, result.Nodes);
        WriteNumber(json, "seconds"u8, result.Seconds);
        json.WriteEndObject();
        json.Flush();

        string line = Encoding.UTF8.GetString(buffer.WrittenSpan);
        buffer.ResetWrittenCount();
        json.Reset();
        spare = (buffer, json);
        return line;
    }

    private static void WriteFindings(Utf8JsonWriter json, Result result)
    {
        json.WriteString("name"u8, result.Name);
        json.WriteString("status"u8, Words.Of(result.Status));
        WriteNumber(json, "objective"u8, result.Objective);
        WriteNumber(json, "bound"u8, result.Bound);
        WriteNumber(json, "gap"u8, result.Gap);
        WriteVector(json, "x"u8, result.X);
        if (!result.Ray.IsEmpty)
            WriteVector(json, "ray"u8, result.Ray);
        if (result.Ratio is { } ratio)
            json.WriteNumber("ratio"u8, ratio);
        if (result.Constraint is { } constraint)
            json.WriteNumber("constraint"u8, constraint);
        if (result.Dual is { } dual)
            WriteDual(json, dual);
        if (!result.Trace.IsEmpty)
            WriteTrace(json, result.Trace);
        if (result.Message is { } message)
            json.WriteString("message"u8, message);
    }

    private static void WriteDual(Utf8JsonWriter json, DualSolution dual)
    {
        json.WriteStartObject("dual"u8);
        WriteArray(json, "weights"u8, dual.Weights);
        WriteArray(json, "signs"u8, dual.Signs);
        WriteArray(json, "multipliers"u8, dual.Multipliers);
        json.WriteEndObject();
    }

    private static void WriteTrace(Utf8JsonWriter json, ImmutableArray<Iteration> trace)
    {
        json.WriteStartArray("trace"u8);
        foreach (Iteration step in trace)
        {
            json.WriteStartObject();
            WriteNumber(json, "level"u8, step.Level);
            WriteNumber(json, "value"u8, step.Value);
            WriteNumber(json, "subgradient"u8, step.Subgradient);
            WriteNumber(json, "lower"u8, step.Lower);
            WriteNumber(json, "upper"u8, step.Upper);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteNumber(Utf8JsonWriter json, ReadOnlySpan<byte> key, double value)
    {
        json.WritePropertyName(key);
        WriteNumber(json, value);
    }

    private static void WriteNumber(Utf8JsonWriter json, double value)
    {
        if (Spelling.IsMisprinted(value))
            json.WriteRawValue(Spelling.Number(value));
        else if (double.IsFinite(value))
            json.WriteNumberValue(value);
        else
            json.WriteNullValue();
    }

    private static void WriteVector(Utf8JsonWriter json, ReadOnlySpan<byte> key, ImmutableArray<double> values)
    {
        if (values.IsEmpty)
            json.WriteNull(key);
        else
            WriteArray(json, key, values);
    }

    private static void WriteArray(Utf8JsonWriter json, ReadOnlySpan<byte> key, ImmutableArray<double> values)
    {
        json.WriteStartArray(key);
        foreach (double value in values)
            WriteNumber(json, value);
        json.WriteEndArray();
    }
}

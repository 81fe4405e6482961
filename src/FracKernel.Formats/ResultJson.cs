using System.Buffers;
using System.Collections.Immutable;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace FracKernel.Formats;

/// <summary>Results as JSON.</summary>
public static class ResultJson
{
    // Names and messages stay legible. Quotes and control characters are still escaped.
    private static readonly JsonWriterOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>A result as one line, with null for what is unknown or infinite.</summary>
    public static string Format(Result result)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, Readable))
        {
            json.WriteStartObject();
            json.WriteString("name", result.Name);
            json.WriteString("status", Words.Of(result.Status));
            WriteNumber(json, "objective", result.Objective);
            WriteNumber(json, "bound", result.Bound);
            WriteNumber(json, "gap", result.Gap);
            WriteVector(json, "x", result.X);
            if (!result.Ray.IsEmpty)
                WriteVector(json, "ray", result.Ray);
            if (result.Ratio is { } ratio)
                json.WriteNumber("ratio", ratio);
            if (result.Constraint is { } constraint)
                json.WriteNumber("constraint", constraint);
            if (result.Dual is { } dual)
                WriteDual(json, dual);
            if (!result.Trace.IsEmpty)
                WriteTrace(json, result.Trace);
            if (result.Message is { } message)
                json.WriteString("message", message);
            json.WriteNumber("nodes", result.Nodes);
            WriteNumber(json, "seconds", result.Seconds);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static void WriteDual(Utf8JsonWriter json, DualSolution dual)
    {
        json.WriteStartObject("dual");
        WriteArray(json, "weights", dual.Weights);
        WriteArray(json, "signs", dual.Signs);
        WriteArray(json, "multipliers", dual.Multipliers);
        json.WriteEndObject();
    }

    private static void WriteTrace(Utf8JsonWriter json, ImmutableArray<Iteration> trace)
    {
        json.WriteStartArray("trace");
        foreach (Iteration step in trace)
        {
            json.WriteStartObject();
            WriteNumber(json, "level", step.Level);
            WriteNumber(json, "value", step.Value);
            WriteNumber(json, "subgradient", step.Subgradient);
            WriteNumber(json, "lower", step.Lower);
            WriteNumber(json, "upper", step.Upper);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteNumber(Utf8JsonWriter json, string key, double value)
    {
        json.WritePropertyName(key);
        WriteNumber(json, value);
    }

    private static void WriteNumber(Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
            json.WriteNumberValue(value);
        else
            json.WriteNullValue();
    }

    private static void WriteVector(Utf8JsonWriter json, string key, ImmutableArray<double> values)
    {
        if (values.IsEmpty)
            json.WriteNull(key);
        else
            WriteArray(json, key, values);
    }

    private static void WriteArray(Utf8JsonWriter json, string key, ImmutableArray<double> values)
    {
        json.WriteStartArray(key);
        foreach (double value in values)
            WriteNumber(json, value);
        json.WriteEndArray();
    }
}

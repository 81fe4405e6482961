using System.Text.Json;
using FracKernel.Formats;

namespace FracKernel.Cli;

/// <summary>A result, with what a command adds to it. Each part is called only if its form of output was asked for.</summary>
internal sealed record Answer(Result Result)
{
    /// <summary>Writes the command's own JSON keys.</summary>
    public Action<Utf8JsonWriter>? Keys { get; init; }

    /// <summary>The text for people, in place of the usual line or report.</summary>
    public Func<string>? Text { get; init; }

    /// <summary>The SVG for <c>--plot</c>, in a <see cref="SingleRunner"/>.</summary>
    public Func<string>? Plot { get; init; }

    /// <summary>The CSV headings of the point's coordinates, in a <see cref="SingleRunner"/>; x1, x2, ... unless set.</summary>
    public Func<IEnumerable<string>>? Coordinates { get; init; }

    public string Json() => ResultJson.Format(Result, Keys);
}

using System.Text;

namespace FracKernel.Formats.Shapes;

/// <summary>
/// Cuts text into geometries by its brackets, holding only one at a time. The members of a FeatureCollection, or of an array of
/// objects, come one by one. A line that leaves a bracket open ends where the next line starts a geometry.
/// </summary>
internal sealed class ShapeSplitter(TextReader reader)
{
    private const int End = -1;
    private readonly StringBuilder text = new();
    private int next = reader.Read();
    private long line = 1;

    // Whether a list's members are being read, and whether that list is itself a member of an object.
    private bool isInList, isInCollection;

    public IEnumerable<(long Line, string Text)> Split()
    {
        while (SkipToGeometry())
        {
            long first = line;
            if (ReadGeometry())
                yield return (first, text.ToString());
        }

        if (isInList || isInCollection)
            throw new ProblemFormatException($"line {line}: the input ends inside a list of polygons");
    }

    private char Take()
    {
        if (text.Length > Limits.GeometryCharacters)
            throw new ProblemFormatException($"line {line}: a geometry is longer than {Limits.GeometryCharacters} characters");
        char taken = (char)next;
        next = reader.Read();
        line += taken == '\n' || (taken == '\r' && next != '\n') ? 1 : 0;
        return taken;
    }

    private void SkipLine()
    {
        while (next is not (End or '\n' or '\r'))
            Take();
    }

    private bool SkipToGeometry()
    {
        while (next != End)
        {
            // U+001E starts each record of a GeoJSON text sequence. Comment lines and Markdown's fences are skipped.
            if (next is ',' or ';' or '\u001E' or '\u001A' or '\uFEFF' || char.IsWhiteSpace((char)next))
                Take();
            else if (next is '#' or '/' or '`')
                SkipLine();
            else if (next == ']' && isInList)
                LeaveList();
            else
                return true;
        }

        return false;
    }

    /// <summary>Passes the end of a list, and whatever members of its collection follow.</summary>
    private void LeaveList()
    {
        Take();
        isInList = false;
        for (int depth = 1; isInCollection && next != End; text.Clear())
        {
            depth += Copy() switch { '{' => 1, '}' => -1, _ => 0 };
            isInCollection = depth > 0;
        }
    }

    /// <summary>Reads up to the end of a geometry, or gives false on entering a list of them.</summary>
    private bool ReadGeometry()
    {
        text.Clear();
        (bool isJson, long first, long latest, string key) = (next is '{' or '[', line, line, "");
        bool? isCollection = null;
        for (int depth = 0; next != End;)
        {
            int start = text.Length;
            char letter = Copy();
            if (letter is '\n' or '\r' && (depth == 0 ? NextAfterSpace() != '(' : StartsAnother()))
                break;
            if (char.IsWhiteSpace(letter))
                continue;
            depth += letter is '{' or '[' or '(' ? 1 : letter is '}' or ']' or ')' ? -1 : 0;
            if (depth <= 0 && letter is '}' or ']' or ')')
                break;
            if (isJson && !isInList && letter == '[' && (depth == 1 ? NextAfterSpace() == '{' : depth == 2 && key == "features"))
            {
                (isInList, isInCollection) = (true, depth == 2);
                return false;
            }

            (latest, key) = (line, letter == '"' ? text.ToString(start, text.Length - start).Trim('"') : key);
        }

        return true;

        bool StartsAnother() => isJson
            ? next == '{' && latest == first && key is not ("geometry" or "geometries" or "properties" or "crs")
            : char.IsLetter((char)next)
                && !(isCollection ??= text.ToString().Contains("COLLECTION", StringComparison.OrdinalIgnoreCase));
    }

    private int NextAfterSpace()
    {
        while (next != End && char.IsWhiteSpace((char)next))
            Take();
        return next;
    }

    /// <summary>Copies one character, or a whole string, and gives the first. No string goes past its line.</summary>
    private char Copy()
    {
        char first = Take();
        text.Append(first);
        for (bool isEscaped = false; first == '"' && next is not (End or '\n' or '\r');)
        {
            char letter = Take();
            text.Append(letter);
            if (letter == '"' && !isEscaped)
                break;
            isEscaped = letter == '\\' && !isEscaped;
        }

        return first;
    }
}

using FracKernel.Applications;

namespace FracKernel.Formats.Scenes;

/// <summary>
/// Reads a stream forward, a field at a time, through a small buffer. Each call is told what it expects, for the message if that
/// is not there.
/// </summary>
internal abstract class Fields(Stream stream) : IDisposable
{
    /// <summary>The longest field, in bytes.</summary>
    protected const int Longest = 4096;

    private readonly byte[] buffer = new byte[1 << 16];
    private int next, end;
    private bool hasEnded;

    /// <summary>The bytes that have been consumed.</summary>
    public long Position { get; private set; }

    /// <summary>Where the last field lay.</summary>
    public Slot Last { get; private set; }

    /// <summary>A number, which may be NaN or infinite.</summary>
    public abstract double AnyNumber(string what);

    /// <summary>
    /// A whole number, which takes so many bytes in a binary file. There only those of 8 bytes can be negative.
    /// </summary>
    public abstract long Whole(string what, int bytes);

    /// <summary>Text up to the end of the line, or to a zero byte.</summary>
    public abstract string Name();

    /// <summary>Steps through a whole file's records, once for each.</summary>
    public abstract IEnumerable<long> Records(string what);

    /// <summary>The length of the list that ends a record; null in text, where the line's end shows it.</summary>
    public abstract long? ListLength(string what);

    public abstract bool HasItem(long? length, long index);

    public abstract ProblemFormatException Fault(string cause);

    public double Number(string what) =>
        AnyNumber(what) is var value && double.IsFinite(value) ? value : throw Fault($"{what} is not finite");

    public Vector3D Vector(string what) => new(Number(what), Number(what), Number(what));

    public int Count(string what) => Below(int.MaxValue, what);

    public int Below(int limit, string what, int bytes = 4) => Whole(what, bytes) is var value && value >= 0 && value < limit
        ? (int)value
        : throw Fault($"{what} is {value}, but must be 0 or more and below {limit}");

    public (byte Red, byte Green, byte Blue) Color() => (Channel(), Channel(), Channel());

    /// <summary>A stored point only ever gets replaced, so one that is not finite is no fault.</summary>
    public StoredPoint Point()
    {
        (double x, Slot atX, double y, Slot atY) = (AnyNumber("a point's x"), Last, AnyNumber("a point's y"), Last);
        return new StoredPoint(new(x, y, AnyNumber("a point's z")), atX, atY, Last);
    }

    /// <summary>Moves forward to a position, or to the end.</summary>
    public void SkipTo(long position, Stream? copy = null)
    {
        while (Position < position && Ahead() is { IsEmpty: false } ahead)
        {
            int count = (int)Math.Min(ahead.Length, position - Position);
            copy?.Write(ahead[..count]);
            Advance(count);
        }
    }

    public void Dispose() => stream.Dispose();

    /// <summary>The bytes to come: more than <see cref="Longest"/> of them, or all.</summary>
    protected ReadOnlySpan<byte> Ahead()
    {
        if (end - next <= Longest && !hasEnded)
        {
            buffer.AsSpan(next..end).CopyTo(buffer);
            int count = stream.ReadAtLeast(buffer.AsSpan(end - next), Longest + 1, throwOnEndOfStream: false);
            (next, end, hasEnded) = (0, end - next + count, count <= Longest);
            (stream as Utf8Stream)?.RequirePlausible(Position, "the scene");
        }

        return buffer.AsSpan(next, end - next);
    }

    protected void Advance(int count) => (next, Position) = (next + count, Position + count);

    /// <summary>Consumes a field that <see cref="Ahead"/> has shown.</summary>
    protected ReadOnlySpan<byte> Take(int count)
    {
        Last = new Slot(Position, Position + count);
        Advance(count);
        return buffer.AsSpan(next - count, count);
    }

    private byte Channel() => (byte)Below(256, "a colour", bytes: 1);
}

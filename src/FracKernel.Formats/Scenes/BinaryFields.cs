using System.Buffers.Binary;
using System.Text;

namespace FracKernel.Formats.Scenes;

/// <summary>Little-endian fields, where each list begins with its length in 8 bytes.</summary>
internal sealed class BinaryFields(Stream stream, string file) : Fields(stream)
{
    public override double AnyNumber(string what) => BinaryPrimitives.ReadDoubleLittleEndian(Bytes(sizeof(double), what));

    public override long Whole(string what, int bytes) => bytes switch
    {
        1 => Bytes(bytes, what)[0],
        4 => BinaryPrimitives.ReadUInt32LittleEndian(Bytes(bytes, what)),
        _ => BinaryPrimitives.ReadInt64LittleEndian(Bytes(bytes, what)),
    };

    public override string Name() => Ahead().IndexOf((byte)0) is >= 0 and var length
        ? Encoding.UTF8.GetString(Take(length + 1)[..^1])
        : throw Fault("a name has no end");

    public override IEnumerable<long> Records(string what)
    {
        for (long index = 0, count = Length(what); index < count; index++)
            yield return index;
        if (!Ahead().IsEmpty)
            throw Fault($"the file goes on after the last of its {what}");
    }

    public override long? ListLength(string what) => Length(what);

    public override bool HasItem(long? length, long index) => index < length;

    public override ProblemFormatException Fault(string cause) => new($"{file}, byte {Position}: {cause}");

    private int Length(string what) => Below(int.MaxValue, $"the number of {what}", sizeof(long));

    private ReadOnlySpan<byte> Bytes(int count, string what) =>
        Ahead().Length >= count ? Take(count) : throw Fault($"the file ends before {what}");
}

using System.Text;

namespace FracKernel.Cli.Batches;

/// <summary>
/// A queue for the lines that pile up behind a slow item. They wait in a temporary file, so that the other threads can go
/// on for as long as it takes. Only slots that were unfinished, or that hold more than text, stay in memory.
/// </summary>
internal sealed class Backlog : IDisposable
{
    private const int BlockBytes = 1 << 16;

    // Each held slot, with the number of lines that were filed before it.
    private readonly Queue<(Slot Slot, long Position)> held = [];
    private FileStream? file;
    private BinaryWriter? writer;
    private BinaryReader? reader;
    private long filed, taken, readOffset, writeOffset;
    private bool isWriting;

    public bool IsEmpty => held.Count == 0 && taken == filed;

    public bool IsReady => IsHeldNext ? held.Peek().Slot.IsFilled : taken < filed;

    private bool IsHeldNext => held.TryPeek(out (Slot, long Position) next) && next.Position == taken;

    /// <summary>Adds a slot's line to the file. If it cannot go there, the slot itself is kept, and false is returned.</summary>
    public bool TryFile(Slot slot)
    {
        bool isPlain = slot.IsPlain;
        if (isPlain)
            OutputPath.Guard("a temporary file for results that wait (set TMPDIR to move it)", () => Write(slot.Take()));
        else
            held.Enqueue((slot, filed));
        return isPlain;
    }

    public bool TryTake(out Line line)
    {
        bool isReady = IsReady;
        line = !isReady ? default : IsHeldNext ? held.Dequeue().Slot.Take() : Read();
        return isReady;
    }

    public void Dispose()
    {
        try
        {
            file?.Dispose();
        }
        catch (IOException)
        {
            // Nobody will read what could not be written.
        }
    }

    private void Write(Line line)
    {
        file ??= CreateFile();
        writer ??= new BinaryWriter(file, Encoding.UTF8, leaveOpen: true);
        if (!isWriting)
        {
            // Once everything has been read back, the space is used again.
            (readOffset, writeOffset) = taken == filed ? (0, 0) : (file.Position, writeOffset);
            (file.Position, isWriting) = (writeOffset, true);
        }

        writer.Write((byte)line.Status);
        writer.Write(line.Text.ToString());
        filed++;
    }

    private Line Read()
    {
        reader ??= new BinaryReader(file!, Encoding.UTF8, leaveOpen: true);
        if (isWriting)
            (writeOffset, file!.Position, isWriting) = (file.Position, readOffset, false);
        taken++;
        return new Line(Status: (Status)reader.ReadByte(), Text: reader.ReadString().AsMemory());
    }

    // On Unix the name goes at once, so that not even kill -9 leaves the file behind.
    private static FileStream CreateFile()
    {
        string path = Path.GetTempFileName();
        FileOptions options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var created = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, BlockBytes, options);
        if (!OperatingSystem.IsWindows())
            File.Delete(path);
        return created;
    }
}

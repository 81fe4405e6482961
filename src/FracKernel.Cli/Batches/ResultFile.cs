using System.Text;
using FracKernel.Formats;
using Microsoft.Win32.SafeHandles;

namespace FracKernel.Cli.Batches;

/// <summary>
/// A batch's output. Lines are only ever appended, in input order, so whatever stops a run leaves whole results and at most
/// one torn line. The file is all that resuming needs.
/// </summary>
internal sealed class ResultFile : TextWriter
{
    private const int BufferBytes = 1 << 16, BytesBetweenSyncs = 1 << 23;

    private readonly string path;
    private readonly FileStream stream;
    private readonly MemoryStream pending = new(BufferBytes);
    private byte[] encoded = [];
    private Task syncing = Task.CompletedTask;
    private long unsynced;

    private ResultFile(string path, FileStream stream) => (this.path, this.stream, NewLine) = (path, stream, "\n");

    public override Encoding Encoding => Encoding.UTF8;

    /// <summary>The end of a message about a run that stopped early.</summary>
    public string HowToResume { get; private set; } = "";

    /// <summary>Opens a batch's output. When resuming, the results that it already holds are added to the tally.</summary>
    /// <exception cref="InputException">It cannot be written, or it holds results that would be mixed up or lost.</exception>
    public static ResultFile Open(string path, Layout layout, bool resumes, Tally tally)
    {
        ResultFile file = Lock(path);
        try
        {
            FileStream stream = file.stream;
            if (resumes && !stream.CanSeek)
                throw new InputException($"--resume must read the results so far, but {path} is a pipe or a device");
            if (stream.CanSeek && stream.Length > 0)
                file.CutAt(resumes ? Resumption.Keep(path, stream, layout, tally) : Resumption.Replace(path, stream, layout));
            if (stream.CanSeek && !layout.Run!.IsOfPipe)
                file.HowToResume = "; --resume carries on";
            if (layout.Header is { } header && (!stream.CanSeek || stream.Position == 0))
                file.WriteLine(ResultCsv.ByteOrderMark + header);
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Writes a whole file. An existing one is replaced only once that has succeeded.</summary>
    public static void Replace(string path, Action<TextWriter> write)
    {
        // A link, a device or a pipe must stay what it is, so it is written in place.
        bool isInPlace = new FileInfo(path) is { Exists: true } old && (old.LinkTarget is not null || old.Length == 0);
        string draft = isInPlace ? path : $"{path}.{Environment.ProcessId}.partial";
        try
        {
            using (ResultFile file = Lock(draft))
            {
                if (file.stream.CanSeek && file.stream.Length > 0)
                    file.CutAt(0);
                write(file);
                file.Commit();
            }

            if (!isInPlace)
                OutputPath.Guard(path, () => File.Move(draft, path, overwrite: true));
        }
        finally
        {
            if (!isInPlace && File.Exists(draft))
                File.Delete(draft);
        }
    }

    public override void WriteLine(string? value) => WriteLine(value.AsSpan());

    public override void WriteLine(ReadOnlySpan<char> buffer)
    {
        int most = Encoding.GetMaxByteCount(buffer.Length);
        encoded = encoded.Length < most ? new byte[2 * most] : encoded;
        pending.Write(encoded, 0, Encoding.GetBytes(buffer, encoded));
        pending.WriteByte((byte)'\n');
        if (pending.Length >= BufferBytes)
            Flush();
    }

    public override void Write(char value) => throw new NotSupportedException("Results are written a line at a time.");

    public override void Flush()
    {
        int length = (int)pending.Length;
        pending.SetLength(0);
        if (length > 0)
            Attempt(() => stream.Write(pending.GetBuffer(), 0, length));

        // The disk works while the solvers do, so a power cut loses little and the end of a run waits for little.
        if ((unsynced += length) >= BytesBetweenSyncs && syncing.IsCompleted)
        {
            Attempt(syncing.GetAwaiter().GetResult);
            SafeFileHandle handle = stream.SafeFileHandle;
            (syncing, unsynced) = (Task.Run(() => RandomAccess.FlushToDisk(handle)), 0);
        }
    }

    /// <summary>Waits for the disk: a network file system may report only now that it is full.</summary>
    public void Commit()
    {
        Flush();
        Attempt(syncing.GetAwaiter().GetResult);
        Attempt(() => stream.Flush(flushToDisk: true));
    }

    protected override void Dispose(bool disposing)
    {
        stream.Dispose();
        pending.Dispose();
        base.Dispose(disposing);
    }

    // On Unix, .NET takes an advisory lock only for FileShare.None. On Windows, that would shut out readers too.
    private static ResultFile Lock(string path)
    {
        ResultFile? file = null;
        FileShare share = OperatingSystem.IsWindows() ? FileShare.Read : FileShare.None;
        try
        {
            OutputPath.Guard(path, () => file = new(path, new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, share, 0)));
            return file!;
        }
        catch (IOException error)
        {
            throw new InputException(error.Message);
        }
    }

    private void CutAt(long length) => OutputPath.Guard(path, () => stream.SetLength(stream.Position = length));

    private void Attempt(Action write)
    {
        try
        {
            OutputPath.Guard(path, write);
        }
        catch (IOException error)
        {
            // A full disk takes part of a write. Other programs should not meet the torn line.
            if (stream.CanSeek && stream.Length > 0)
                CutAt(Resumption.EndOfLastLine(stream));
            throw new IOException(error.Message + HowToResume, error);
        }
    }
}

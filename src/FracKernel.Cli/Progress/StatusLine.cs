using System.Diagnostics;
using System.Text;

namespace FracKernel.Cli.Progress;

/// <summary>Standard error when it is a terminal: it keeps one line of progress below whatever is printed.</summary>
internal sealed class StatusLine : TextWriter
{
    private const int UsualWidth = 80, EchoOfCtrlC = 2, IntervalMilliseconds = 200;

    private readonly Lock turn = new();
    private readonly Func<TextWriter> screen;
    private readonly Func<int> width;
    private Phase? phase;
    private string current = "";
    private int shown;
    private volatile bool isOver;

    /// <param name="screen">Not called until there is something to write: setting up a terminal would slow every start.</param>
    /// <param name="width">The terminal's columns, which can change.</param>
    /// <param name="delay">A command that ends sooner shows nothing.</param>
    public StatusLine(Func<TextWriter> screen, Func<int> width, TimeSpan delay)
    {
        (this.screen, this.width) = (screen, width);
        new Thread(() => Refresh(delay)) { IsBackground = true }.Start();
    }

    public override Encoding Encoding => Encoding.UTF8;

    /// <summary>Describes the work, given the time since this call, until the result is disposed.</summary>
    public IDisposable Show(Func<TimeSpan, string> describe)
    {
        lock (turn)
            return phase = new Phase(this, describe, Stopwatch.GetTimestamp());
    }

    /// <summary>Wraps a standard output that shares the screen, to keep its lines apart from the progress.</summary>
    public TextWriter Above(TextWriter output) => new Neighbour(this, output) { NewLine = output.NewLine };

    public override void Write(char value) => Write(value.ToString());

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        lock (turn)
        {
            Draw("");
            screen().Write(value);
        }
    }

    protected override void Dispose(bool disposing)
    {
        lock (turn)
        {
            isOver = true;
            Draw("");
        }

        base.Dispose(disposing);
    }

    private void Refresh(TimeSpan delay)
    {
        long started = Stopwatch.GetTimestamp();
        for (Thread.Sleep(delay); !isOver; Thread.Sleep(IntervalMilliseconds))
        {
            lock (turn)
            {
                string work = phase?.Describe(Stopwatch.GetElapsedTime(phase.Started)) ?? "working";
                Draw(isOver ? "" : $"{Clock.Format(Stopwatch.GetElapsedTime(started))}  {work}");
            }
        }
    }

    // Spaces and a carriage return work on every terminal. A line that wrapped could not be taken back, so it is cut.
    private void Draw(string text)
    {
        if (text.Length == 0 && shown == 0)
            return;
        int room = (width() is > EchoOfCtrlC + 1 and var columns ? columns : UsualWidth) - EchoOfCtrlC - 1;
        current = text[..Math.Min(text.Length, room)];
        shown = Math.Min(room, Math.Max(shown, current.Length));
        screen().Write(current is "" ? $"\r{new string(' ', shown + EchoOfCtrlC)}\r" : $"\r{current.PadRight(shown)}");
        shown = current is "" ? 0 : shown;
    }

    private sealed record Phase(StatusLine Line, Func<TimeSpan, string> Describe, long Started) : IDisposable
    {
        public void Dispose()
        {
            lock (Line.turn)
                Line.phase = null;
        }
    }

    // Holds text back until a flush, then prints it where the progress was and puts the progress below.
    private sealed class Neighbour(StatusLine line, TextWriter output) : StringWriter
    {
        private const int MostWaiting = 1 << 15;

        public override void WriteLine(string? value) => WriteLine(value.AsSpan());

        public override void WriteLine(ReadOnlySpan<char> buffer)
        {
            if (GetStringBuilder().Append(buffer).Append(NewLine).Length > MostWaiting)
                Flush();
        }

        public override void Flush()
        {
            if (GetStringBuilder().Length == 0)
                return;
            lock (line.turn)
            {
                string progress = line.current;
                line.Draw("");
                output.Write(GetStringBuilder());
                output.Flush();
                line.Draw(progress);
            }

            GetStringBuilder().Clear();
        }
    }
}

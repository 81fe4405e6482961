using System.Diagnostics;
using System.Text;

namespace FracKernel.Cli.Progress;

/// <summary>Standard error when it is a terminal: it can keep one line of progress below whatever is printed.</summary>
/// <param name="openScreen">Called at the first write, since setting up a terminal would slow every start.</param>
/// <param name="width">The terminal's columns, which can change.</param>
internal sealed class StatusLine(Func<TextWriter> openScreen, Func<int> width) : TextWriter
{
    private const int UsualWidth = 80, EchoOfCtrlC = 2;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private readonly Lock turn = new();
    private TextWriter? screen;
    private string current = "";
    private int shown;

    /// <summary>Work that ends sooner shows nothing.</summary>
    public TimeSpan Delay { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>Whether standard output goes to the same screen.</summary>
    public bool IsShared { get; init; }

    public override Encoding Encoding => Encoding.UTF8;

    /// <summary>Keeps showing a description of the time elapsed, until the result is disposed.</summary>
    public IDisposable Show(Func<TimeSpan, string> describe) => new Display(this, describe);

    /// <summary>A writer of lines to standard output that keeps them apart from the progress.</summary>
    public TextWriter Around(TextWriter output) => IsShared ? new Neighbour(this, output) : output;

    public override void Write(char value) => Write(value.ToString());

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        lock (turn)
        {
            Draw("");
            (screen ??= openScreen()).Write(value);
        }
    }

    // Spaces and a carriage return work on every terminal. A line that wrapped could not be taken back, so it is cut.
    private void Draw(string text)
    {
        if (text.Length == 0 && shown == 0)
            return;
        screen ??= openScreen();
        int room = (width() is > EchoOfCtrlC + 1 and var columns ? columns : UsualWidth) - EchoOfCtrlC - 1;
        current = text = text[..Math.Min(text.Length, room)];
        shown = Math.Min(room, Math.Max(shown, text.Length));
        if (text.Length > 0)
        {
            screen.Write($"\r{text.PadRight(shown)}");
            return;
        }

        screen.Write($"\r{new string(' ', shown + EchoOfCtrlC)}\r");
        shown = 0;
    }

    private sealed class Display : IDisposable
    {
        private readonly StatusLine line;
        private volatile bool isOver;

        public Display(StatusLine line, Func<TimeSpan, string> describe)
        {
            this.line = line;
            new Thread(() => Refresh(describe)) { IsBackground = true }.Start();
        }

        public void Dispose()
        {
            lock (line.turn)
            {
                isOver = true;
                line.Draw("");
            }
        }

        private void Refresh(Func<TimeSpan, string> describe)
        {
            long started = Stopwatch.GetTimestamp();
            for (Thread.Sleep(line.Delay); !isOver; Thread.Sleep(Interval))
            {
                lock (line.turn)
                    line.Draw(isOver ? "" : describe(Stopwatch.GetElapsedTime(started)));
            }
        }
    }

    // Holds lines back until a flush, then prints them where the progress was and puts the progress below.
    private sealed class Neighbour(StatusLine line, TextWriter output) : StringWriter
    {
        private const int MostWaiting = 1 << 15;

        public override void WriteLine(ReadOnlySpan<char> buffer)
        {
            if (GetStringBuilder().Append(buffer).Append(output.NewLine).Length > MostWaiting)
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

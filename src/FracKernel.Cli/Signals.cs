using System.Diagnostics;
using System.Runtime.InteropServices;

namespace FracKernel.Cli;

/// <summary>Turns Ctrl-C, or a scheduler's SIGTERM, into a request for the best answer so far.</summary>
internal sealed class Signals : IDisposable
{
    // Wrappers such as timeout deliver one signal twice.
    private static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1), Grace = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource interruption = new();
    private readonly PosixSignalRegistration control, termination;
    private readonly TextWriter error;
    private long firstAt;

    public Signals(TextWriter error)
    {
        this.error = error;
        control = PosixSignalRegistration.Create(PosixSignal.SIGINT, Receive);
        termination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Receive);
    }

    public CancellationToken Interruption => interruption.Token;

    public void Dispose()
    {
        control.Dispose();
        termination.Dispose();
    }

    private void Receive(PosixSignalContext context)
    {
        long earlier = Interlocked.CompareExchange(ref firstAt, Stopwatch.GetTimestamp(), 0);
        context.Cancel = earlier == 0 || Stopwatch.GetElapsedTime(earlier) < Echo;
        if (earlier != 0)
            return;
        interruption.Cancel();
        new Thread(() => Insist(context.Signal)) { IsBackground = true }.Start();
    }

    // A command that is waiting for its input cannot notice the request.
    private void Insist(PosixSignal signal)
    {
        Thread.Sleep(Patience);
        if (signal == PosixSignal.SIGINT)
        {
            error.WriteLine("frackernel: stopping; press Ctrl-C again to quit at once");
            return;
        }

        Thread.Sleep(Grace - Patience);
        Environment.Exit(ExitCode.Terminated);
    }
}

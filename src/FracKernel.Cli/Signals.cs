using System.Diagnostics;
using System.Runtime.InteropServices;

namespace FracKernel.Cli;

/// <summary>
/// Turns Ctrl-C, or a scheduler's SIGTERM, into a request for the best answer so far. While the input is still being awaited
/// or parsed there is no such answer, so the process ends at once.
/// </summary>
internal sealed class Signals : IDisposable
{
    // Wrappers such as timeout deliver one signal twice.
    private static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1), Grace = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource interruption = new();
    private readonly PosixSignalRegistration control, termination;
    private readonly TextWriter error;
    private readonly Action reportEarlyStop;
    private readonly Lock phase = new();
    private volatile bool isWorking;
    private long firstAt;

    public Signals(TextWriter error, Action reportEarlyStop)
    {
        (this.error, this.reportEarlyStop) = (error, reportEarlyStop);
        control = PosixSignalRegistration.Create(PosixSignal.SIGINT, Receive);
        termination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Receive);
    }

    public CancellationToken Interruption => interruption.Token;

    /// <summary>From now on a signal is a request. Never returns if one is already ending the process.</summary>
    public void BeginWork()
    {
        if (isWorking)
            return;
        lock (phase)
            isWorking = true;
    }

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
        EndUnlessWorking();
        interruption.Cancel();
        new Thread(() => Insist(context.Signal)) { IsBackground = true }.Start();
    }

    private void EndUnlessWorking()
    {
        lock (phase)
        {
            if (isWorking)
                return;
            reportEarlyStop();
            Environment.Exit(ExitCode.Limit);
        }
    }

    // A command that is blocked, as on a full pipe, cannot notice the request.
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

using System.Runtime.InteropServices;
using System.Text;
using FracKernel.Cli;
using FracKernel.Cli.Progress;

using var interruption = new CancellationTokenSource();

// Ctrl-C, or a scheduler's SIGTERM, asks for the best answer so far. A second Ctrl-C ends the process.
using var control = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var termination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);

bool isOutputOnScreen = !Console.IsOutputRedirected;
var output = new StreamWriter(StandardOutput.Claim(), new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
TextWriter error = Console.IsErrorRedirected
    ? Console.Error
    : new StatusLine(() => Console.Error, () => Console.WindowWidth) { IsShared = isOutputOnScreen };
return CommandLine.Run(args, new Terminal(Console.OpenStandardInput(), output, error, interruption.Token));

void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
}

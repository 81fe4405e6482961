using System.Text;
using FracKernel.Cli;

using var interruption = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    // The first Ctrl-C asks for the best answer so far; the second ends the process.
    press.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
};

var output = new StreamWriter(StandardOutput.Claim(), new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
return CommandLine.Run(args, new Terminal(Console.OpenStandardInput(), output, Console.Error, interruption.Token));

using System.Text;
using FracKernel.Cli;
using FracKernel.Cli.Progress;

// Progress would overwrite input that is being typed, or what the next program in a pipe prints.
bool isOnScreen = !Console.IsOutputRedirected;
bool showsProgress = !Console.IsErrorRedirected && (isOnScreen || StandardOutput.IsFile())
    && (Console.IsInputRedirected || !args.Contains("-"));

TextWriter output = new StreamWriter(StandardOutput.Claim(), new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
using StatusLine? status = showsProgress ? new(() => Console.Error, () => Console.WindowWidth, TimeSpan.FromSeconds(1)) : null;
if (status is not null && isOnScreen)
    output = status.Above(output);

TextWriter error = status ?? Console.Error;
using var signals = new Signals(error, reportEarlyStop: () =>
{
    status?.Dispose();
    CommandLine.ReportEarlyStop(args, output, error);
});
var terminal = new Terminal(Console.OpenStandardInput(), output, error, signals.Interruption) { BeginWork = signals.BeginWork };
return CommandLine.Run(args, terminal);

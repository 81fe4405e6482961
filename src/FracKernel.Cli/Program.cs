using System.Text;
using FracKernel.Cli;
using FracKernel.Cli.Progress;

bool isOutputOnScreen = !Console.IsOutputRedirected;
var output = new StreamWriter(StandardOutput.Claim(), new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };

// Progress would overwrite input that is being typed.
TextWriter error = Console.IsErrorRedirected || (args.Contains("-") && !Console.IsInputRedirected)
    ? Console.Error
    : new StatusLine(() => Console.Error, () => Console.WindowWidth) { IsShared = isOutputOnScreen };
using var signals = new Signals(error);
return CommandLine.Run(args, new Terminal(Console.OpenStandardInput(), output, error, signals.Interruption));

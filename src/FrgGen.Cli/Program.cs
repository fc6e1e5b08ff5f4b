using System.Runtime.InteropServices;
using System.Text;
using FrgGen.Cli;
using FrgGen.Cli.Terminals;

if (args is ["solve", ..] && !Array.Exists(args, word => word.StartsWith("--threads", StringComparison.Ordinal)))
{
    JitWarmUp.Start();
}

// Ctrl-C asks the computation to stop, and a second one ends it. Files are written whole or line by line, so it is safe
// to end one that does not listen. SIGTERM asks too, but may come twice: once to the process, and once to its group.
using var cancellation = new CancellationTokenSource();
using var heard = new CancellationTokenSource();
var stopped = Tool.Interrupted;
void Stop(PosixSignalContext signal)
{
    var isTerminated = signal.Signal == PosixSignal.SIGTERM;
    stopped = isTerminated ? Tool.Terminated : Tool.Interrupted;
    signal.Cancel = isTerminated || !cancellation.IsCancellationRequested;
    cancellation.Cancel();
    Task.Delay(TimeSpan.FromSeconds(2))
        .ContinueWith(_ => Environment.Exit(stopped), heard.Token, TaskContinuationOptions.None, TaskScheduler.Default);
}

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var terminal = new Terminal(StandardOutput.Open(), Console.Error, cancellation.Token)
{
    OutIsScreen = !Console.IsOutputRedirected,
    ErrorIsScreen = !Console.IsErrorRedirected,
    KeepAlive = heard.Cancel,
};
var code = Tool.Run(
    args,
    terminal.OutIsScreen && Console.WindowWidth > 0 ? terminal with { Width = Console.WindowWidth }
        : int.TryParse(terminal.Variable("COLUMNS"), out var columns) && columns > 0 ? terminal with { Width = columns }
        : terminal
);
return code == Tool.Interrupted ? stopped : code;

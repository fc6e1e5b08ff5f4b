using System.Runtime.InteropServices;
using System.Text;
using FrgGen.Cli;
using FrgGen.Cli.Terminals;

if (args is ["solve", ..] && !Array.Exists(args, word => word.StartsWith("--threads", StringComparison.Ordinal)))
{
    Rehearsal.Start();
}

// Ctrl-C asks the computation to stop, and a second one ends it. Files are written whole or line by line, so it is safe
// to end one that does not listen.
using var cancellation = new CancellationTokenSource();
using var heard = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
{
    signal.Cancel = !cancellation.IsCancellationRequested;
    cancellation.Cancel();
    Task.Delay(TimeSpan.FromSeconds(2))
        .ContinueWith(
            _ => Environment.Exit(Tool.Interrupted),
            heard.Token,
            TaskContinuationOptions.None,
            TaskScheduler.Default
        );
});

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var terminal = new Terminal(StandardOutput.Open(), Console.Error, cancellation.Token)
{
    OutIsScreen = !Console.IsOutputRedirected,
    ErrorIsScreen = !Console.IsErrorRedirected,
    KeepAlive = heard.Cancel,
};
return Tool.Run(
    args,
    terminal.OutIsScreen && Console.WindowWidth > 0 ? terminal with { Width = Console.WindowWidth }
        : int.TryParse(terminal.Variable("COLUMNS"), out var columns) && columns > 0 ? terminal with { Width = columns }
        : terminal
);

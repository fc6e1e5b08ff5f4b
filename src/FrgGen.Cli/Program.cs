using System.Text;
using FrgGen.Cli;
using FrgGen.Cli.Terminals;

if (args is ["solve", ..] && !Array.Exists(args, word => word.StartsWith("--threads", StringComparison.Ordinal)))
{
    JitWarmUp.Start();
}

using var signals = new StopSignals();
StopSignals.SurviveSizeLimit();
if (Environment.GetEnvironmentVariable("FRGGEN_WATCH_STDIN") == "1")
{
    signals.StopAtEndOf(Console.OpenStandardInput());
}

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
WatchedWriter.GuardConsole();
var terminal = new Terminal(StandardOutput.Open(), Console.Error, signals.Cancellation)
{
    OutIsScreen = !Console.IsOutputRedirected,
    ErrorIsScreen = !Console.IsErrorRedirected,
    KeepAlive = signals.KeepAlive,
};
var code = Tool.Run(
    args,
    terminal.OutIsScreen && Console.WindowWidth > 0 ? terminal with { Width = Console.WindowWidth }
        : int.TryParse(terminal.Variable("COLUMNS"), out var columns) && columns > 0 ? terminal with { Width = columns }
        : terminal
);
return signals.Finish(code);

using System.CommandLine;
using FrgGen.Cli.Commands;
using FrgGen.Cli.Terminals;

namespace FrgGen.Cli;

/// <summary>The commands, and the one place where failures become messages and exit codes.</summary>
internal static class Tool
{
    public const int Success = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;
    public const int NoReader = 141;

    public static int Run(string[] args, Terminal terminal)
    {
        terminal = terminal with { Out = StandardOutput.Named(terminal.Out) };
        try
        {
            var root = new RootCommand(
                "Critical exponents from the functional renormalization group. "
                    + "Start with 'frggen solve on-de2 -N 2', or 'frggen new MyModel'."
            )
            {
                ModelsCommand.Create(terminal),
                SolveCommand.Create(terminal),
                PointsCommand.Create(terminal),
                NewCommand.Create(terminal),
                EquationsCommand.Create(terminal),
                PmsCommand.Create(terminal),
                EstimateCommand.Create(terminal),
                ScanCommand.Create(terminal),
                FlowCommand.Create(terminal),
                RatesCommand.Create(terminal),
                EosCommand.Create(terminal),
                ShootCommand.Create(terminal),
                StudyCommand.Create(terminal),
                PaperCommand.Create(terminal),
                CacheCommand.Create(terminal),
            };
            var parsed = root.Parse(
                args.Length == 0 ? ["--help"] : args,
                new ParserConfiguration { ResponseFileTokenReplacer = null }
            );
            if (parsed.Errors.Count > 0 && parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
            {
                var command =
                    parsed.CommandResult.Command == root ? "frggen" : $"frggen {parsed.CommandResult.Command.Name}";
                throw new ArgumentException(
                    $"{string.Join(" ", parsed.Errors.Select(error => error.Message))} See '{command} --help'."
                );
            }

            return parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = terminal.Out,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
        }
        catch (Exception exception)
        {
            // A reader that has gone, as in 'frggen scan … | head', wants no more and no message.
            var told = ((exception as DeliveryException)?.Failures ?? [exception])
                .Where(failure => !StandardOutput.IsBrokenPipe(failure))
                .Select(Describe)
                .ToList();
            told.ForEach(failure => terminal.Error.WriteLine("error: " + failure.Message));
            return told is [var first, ..] ? first.Code : NoReader;
        }
    }

    private static (int Code, string Message) Describe(Exception exception)
    {
        var cause = exception
            is AggregateException
                or System.Reflection.TargetInvocationException
                or TypeInitializationException
            ? exception.GetBaseException()
            : exception;
        return cause switch
        {
            OperationCanceledException => (Interrupted, "Interrupted."),
            SolveException or NothingFoundException or InsufficientMemoryException => (Failed, Hints.Worded(cause)),
            OutOfMemoryException => (Failed, "Out of memory. Use a smaller grid, or fewer threads."),
            ArgumentException and not (ArgumentOutOfRangeException or ArgumentNullException) => (
                BadInput,
                cause.Message
            ),
            IOException or UnauthorizedAccessException => (BadInput, Hints.Worded(cause)),
            _ => (
                Failed,
                $"Unexpected {cause.GetType().Name}, in the model's own code or from a bug in frggen: "
                    + $"{cause.Message}"
            ),
        };
    }
}

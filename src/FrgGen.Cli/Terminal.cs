using Spectre.Console;
using Progress = FrgGen.Analysis.Progress;

namespace FrgGen.Cli;

/// <summary>Where a command writes: results to standard output, and everything else to standard error.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, CancellationToken Cancellation)
{
    private const int FileWidth = 200;

    /// <summary>Whether the writers are the process's own, and so may be a screen.</summary>
    public bool IsConsole { get; init; }

    /// <summary>Reads an environment variable.</summary>
    public Func<string, string?> Variable { get; init; } = Environment.GetEnvironmentVariable;

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            Error.WriteLine("warning: " + warning);
        }
    }

    /// <summary>Prints a table. Its cells are text, never markup.</summary>
    public void Table(string[] header, IEnumerable<string[]> rows)
    {
        var table = new Table().Border(TableBorder.Rounded);
        Array.ForEach(header, title => table.AddColumn(new TableColumn(new Text(title, new Style(decoration: Decoration.Bold)))));
        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(cell)));
        }

        Screen(Out, IsConsole && !Console.IsOutputRedirected).Write(table);
    }

    /// <summary>Runs a job under a progress bar. In a log file that becomes a line for each fifth of the work.</summary>
    public T WithProgress<T>(string title, Func<Progress, T> job)
    {
        if (!IsConsole || Console.IsErrorRedirected)
        {
            var reported = 0;
            return job((done, total) =>
            {
                if (5 * done / total > reported)
                {
                    reported = 5 * done / total;
                    Error.WriteLine($"{title}: {100 * done / total}%");
                }
            });
        }

        return Screen(Error, true).Progress().AutoClear(true).Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn()).Start(context =>
        {
            var task = context.AddTask(Markup.Escape(title));
            return job((done, total) => task.Value = 100.0 * done / total);
        });
    }

    /// <summary>Runs a job of unknown length under a spinner, or in a log file after one line.</summary>
    public T WithSpinner<T>(string title, Func<T> job)
    {
        if (!IsConsole || Console.IsErrorRedirected)
        {
            Error.WriteLine(title);
            return job();
        }

        return Screen(Error, true).Progress().AutoClear(true).Columns(new SpinnerColumn(), new TaskDescriptionColumn(), new ElapsedTimeColumn()).Start(context =>
        {
            context.AddTask(Markup.Escape(title));
            return job();
        });
    }

    private static IAnsiConsole Screen(TextWriter writer, bool isScreen)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = isScreen ? AnsiSupport.Detect : AnsiSupport.No,
            ColorSystem = isScreen ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Profile.Capabilities.Unicode = true;
        console.Profile.Width = isScreen && console.Profile.Width > 0 ? console.Profile.Width : FileWidth;
        return console;
    }
}

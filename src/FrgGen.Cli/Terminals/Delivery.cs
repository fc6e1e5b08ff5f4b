namespace FrgGen.Cli.Terminals;

/// <summary>
/// Takes a result to standard output and to its files. One that fails does not cost the others: the failures are kept,
/// and end the command after everything else is done.
/// </summary>
internal sealed class Delivery
{
    private readonly List<Exception> failures = [];

    public Delivery(Terminal terminal)
    {
        var hasFailed = false;
        Terminal = terminal with { Out = new WatchedWriter(terminal.Out, failure =>
            {
                failures.AddRange(hasFailed ? [] : [failure]);
                hasFailed = true;
            }) };
    }

    /// <summary>The terminal to print on. Its writes never throw.</summary>
    public Terminal Terminal { get; }

    /// <summary>Does one step, such as drawing and writing a plot, and says whether that has succeeded.</summary>
    public bool Try(Action step)
    {
        try
        {
            step();
            return true;
        }
        catch (Exception failure)
        {
            Add(failure);
            return false;
        }
    }

    /// <summary>Writes a file, if it was asked for.</summary>
    public void Write(OutputFile? file, Action<OutputFile> write)
    {
        if (file is not null)
        {
            Try(() => write(file));
        }
    }

    /// <inheritdoc cref="Write(OutputFile?, Action{OutputFile})"/>
    public void Write(OutputFile? file, Func<string> text) => Write(file, asked => asked.Write(text()));

    public void Add(Exception failure) => failures.Add(failure);

    /// <summary>Ends the command if anything has failed.</summary>
    /// <param name="ofComputation">Why the result is incomplete, if it is. That decides the exit code.</param>
    public void Finish(Exception? ofComputation = null)
    {
        List<Exception> all = [.. ofComputation is null ? [] : new[] { ofComputation }, .. failures];
        if (all.Count > 0)
        {
            throw new DeliveryException(all);
        }
    }
}

/// <summary>All that has failed in a command that has a result. The first decides the exit code.</summary>
internal sealed class DeliveryException(IReadOnlyList<Exception> failures) : Exception(failures[0].Message)
{
    public IReadOnlyList<Exception> Failures => failures;
}

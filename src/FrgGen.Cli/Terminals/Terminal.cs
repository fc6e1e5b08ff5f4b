namespace FrgGen.Cli.Terminals;

/// <summary>Where a command writes: results to standard output, and everything else to standard error.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, CancellationToken Cancellation)
{
    private const int FileWidth = 200;

    /// <summary>Whether standard output is a screen.</summary>
    public bool OutIsScreen { get; init; }

    /// <summary>Whether standard error is a screen.</summary>
    public bool ErrorIsScreen { get; init; }

    /// <summary>The columns that a table may take.</summary>
    public int Width { get; init; } = FileWidth;

    /// <summary>Reads an environment variable.</summary>
    public Func<string, string?> Variable { get; init; } = Environment.GetEnvironmentVariable;

    /// <summary>
    /// Says that a command listens for Ctrl-C, and must not be ended before it has written what it has.
    /// </summary>
    public Action KeepAlive { get; init; } = () => { };

    public void Warn(params IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            Error.WriteLine("warning: " + warning);
        }
    }

    /// <summary>Call it after the result is printed, so that the doubts stay on the screen.</summary>
    public void Warn(IEnumerable<Remark> remarks) =>
        Warn(remarks.Select(remark => (remark.Severity == Severity.Doubt ? "doubt: " : "") + Hints.Worded(remark)));

    /// <summary>Prints lines that belong to a result.</summary>
    public void Note(IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            Out.WriteLine(line);
        }
    }

    /// <summary>
    /// Prints a table whose cells never wrap. On a narrow screen the optional columns go first, and then the frame.
    /// </summary>
    /// <param name="header">The titles.</param>
    /// <param name="rows">The cells.</param>
    /// <param name="optional">The columns that can be left out together.</param>
    public void Table(string[] header, IEnumerable<string[]> rows, Range optional = default)
    {
        List<string[]> all = [header, .. rows];
        if (new FramedTable(all).Width > Width)
        {
            var (first, count) = optional.GetOffsetAndLength(header.Length);
            all = all.ConvertAll(row => (string[])[.. row[..first], .. row[(first + count)..]]);
        }

        var table = new FramedTable(all);
        if (table.Width <= Width)
        {
            Out.Write(table.ToString());
        }
        else
        {
            all[1..].ForEach(row => WriteAsList(all[0], row));
        }
    }

    /// <summary>Runs a job, and shows what it reports.</summary>
    /// <param name="job">The job.</param>
    /// <param name="delay">How long to stay quiet. A job that ends sooner shows nothing.</param>
    public T WithProgress<T>(Func<IProgress<ProgressReport>, T> job, TimeSpan delay = default)
    {
        using var display = new ProgressDisplay(Error, ErrorIsScreen, delay);
        return job(display);
    }

    private void WriteAsList(string[] header, string[] row)
    {
        Out.WriteLine(row[0]);
        foreach (var (title, cell) in header.Zip(row).Skip(1).Where(entry => entry.Second.Length > 0))
        {
            Out.WriteLine($"  {title}: {cell}");
        }
    }
}

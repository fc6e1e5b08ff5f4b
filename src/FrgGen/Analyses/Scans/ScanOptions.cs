namespace FrgGen;

/// <summary>Which parameter a scan varies, and where its rows go.</summary>
/// <param name="Parameter">d, N, alpha or a parameter of the model.</param>
/// <param name="From">Its first value.</param>
/// <param name="To">Its last value.</param>
/// <param name="Count">The number of equally spaced values.</param>
public sealed record ScanOptions(string Parameter, DoubleDouble From, DoubleDouble To, int Count)
{
    /// <summary>
    /// Whether to go round a fold and back through the same values, until the branch leaves the range.
    /// </summary>
    public bool ThroughFolds { get; init; }

    /// <summary>The block of rows to compute, counted from 1, and the number of blocks.</summary>
    public (int Part, int Of) Shard { get; init; } = (1, 1);

    /// <summary>
    /// A CSV file that gets each row as it comes. The rows that an earlier run of the same scan left there are kept.
    /// </summary>
    public OutputFile? File { get; init; }

    /// <summary>
    /// Gets the CSV, row by row, where there is no <see cref="File"/>. If that cannot be written, it gets all rows so
    /// far.
    /// </summary>
    public TextWriter? Writer { get; init; }
}

namespace FrgGen;

/// <summary>A scan has stopped because its file could not be written. Its rows up to there are kept.</summary>
public sealed class ScanWriteException : IOException
{
    internal ScanWriteException(ScanResult partial, IOException cause)
        : base(cause.Message, cause) => Partial = partial;

    /// <summary>The scan as far as it came, with the row that the file lacks.</summary>
    public ScanResult Partial { get; }
}

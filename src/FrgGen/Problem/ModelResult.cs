namespace FrgGen;

/// <summary>What the result of an analysis states beside its numbers.</summary>
public abstract record ModelResult
{
    private protected ModelResult(FlowDefinition model, SolveOptions options) => (Model, Options) = (model, options);

    /// <summary>The model.</summary>
    public FlowDefinition Model { get; }

    /// <summary>The options that give this result, with the regulator and every parameter filled in.</summary>
    public SolveOptions Options { get; }

    /// <summary>What a user should know before trusting the numbers, with the doubts last.</summary>
    public IReadOnlyList<Remark> Remarks
    {
        get;
        internal init => field = InOrder(value);
    } = [];

    /// <summary>The messages of the <see cref="Remarks"/>.</summary>
    public IReadOnlyList<string> Warnings => [.. Remarks.Select(remark => remark.Message)];

    /// <summary>The limits of the truncation that no numerical error covers, beside that of its order in derivatives.</summary>
    public IReadOnlyList<string> Caveats => Anisotropy.Caveats(Model, SeesOnlyBackground);

    /// <summary>Whether the result is that of the potential along the background, and may be another in another direction.</summary>
    private protected virtual bool SeesOnlyBackground => false;
}

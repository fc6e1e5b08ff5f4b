namespace FrgGen.Cli.Output;

/// <summary>Saves the rows of a flow that is still running, so that a kill does not cost them.</summary>
internal static class FlowDrafts
{
    /// <summary>
    /// The <see cref="FlowOptions.Checkpoint"/> for these files, or null if none of them takes a draft.
    /// </summary>
    public static Action<FlowResult>? For(Dictionary<OutputFileKind, OutputFile> files)
    {
        var table = files.GetValueOrDefault(OutputFileKind.Flow)?.ForDrafts();
        var saved = files.GetValueOrDefault(OutputFileKind.SavedFlow)?.ForDrafts();
        return table is null && saved is null
            ? null
            : partial =>
            {
                Write(table, file => file.Write(partial.Rows.ToCsv()));
                Write(saved, file => FlowFile.Save(partial, file));
            };
    }

    private static void Write(OutputFile? file, Action<OutputFile> write)
    {
        try
        {
            if (file is not null)
            {
                write(file);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The flow goes on. If the cause lasts, the last write reports it.
        }
    }
}

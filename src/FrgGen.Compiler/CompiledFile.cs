namespace FrgGen.Compiler;

/// <summary>A compiled model file, with its warnings. Each warning starts where the file's path would end.</summary>
internal sealed record CompiledFile(byte[] Image, string[] Warnings)
{
    /// <summary>
    /// What is wrong with some of its models, which leaves the others usable. Such a file is not cached.
    /// </summary>
    public string? Errors { get; init; }

    /// <summary>In place of the image, the stand-ins for its models, if it has not been derived.</summary>
    public List<IFlowModel>? Outlines { get; init; }
}

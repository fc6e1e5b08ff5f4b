namespace FrgGen.Generators.Programs;

/// <summary>What a reader of the generated code is told about a value. Nothing here changes an operation.</summary>
internal sealed record Annotation
{
    public static Annotation None { get; } = new();

    /// <summary>
    /// What the value is for, as the parts of a name: texts, and earlier nodes that stand for their own names.
    /// </summary>
    public object[]? Role { get; init; }

    /// <summary>Its identifier, if that is longer than the name by which others refer to it.</summary>
    public string? Title { get; init; }

    /// <summary>How the formulas in comments write it.</summary>
    public string? Symbol { get; init; }

    /// <summary>The line above its statement.</summary>
    public string? Comment { get; init; }
}

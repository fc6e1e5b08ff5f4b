namespace FrgGen;

/// <summary>How much a <see cref="Remark"/> matters.</summary>
public enum Severity
{
    /// <summary>The numbers stand, with their errors.</summary>
    Note,

    /// <summary>A number or a verdict may be physically wrong, although it is that of the truncation.</summary>
    Doubt,
}

/// <summary>What a user should know before trusting a result.</summary>
/// <param name="Code">Names the kind of remark, and stays the same in later releases. docs/reference/remarks.md lists them.</param>
/// <param name="Severity">How much it matters.</param>
/// <param name="Message">The remark in words.</param>
public sealed record Remark(string Code, Severity Severity, string Message)
{
    /// <summary>The key in <see cref="Exception.Data"/> under which some failures have such a code.</summary>
    internal const string CodeKey = "FrgGen.Code";

    internal static Remark Note(string code, string message) => new(code, Severity.Note, message);

    internal static Remark Note(string code, ref InvariantText message) => Note(code, Invariant(ref message));

    internal static Remark Doubt(string code, string message) => new(code, Severity.Doubt, message);

    internal static Remark Doubt(string code, ref InvariantText message) => Doubt(code, Invariant(ref message));

    /// <summary>Gives a failure a code, by which a program can add advice in its own terms.</summary>
    internal static T Coded<T>(string? code, T failure)
        where T : Exception
    {
        failure.Data[CodeKey] = code;
        return failure;
    }

    /// <summary>Each remark once, with the doubts last.</summary>
    internal static Remark[] InOrder(IEnumerable<Remark> remarks) =>
        [.. remarks.Distinct().OrderBy(remark => remark.Severity)];

    /// <summary>The same remark, passed on from one part of a larger result.</summary>
    internal Remark At(string place) => this with { Message = $"{place}: {Message}" };
}

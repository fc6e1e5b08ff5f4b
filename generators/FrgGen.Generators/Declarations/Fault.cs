namespace FrgGen.Generators.Declarations;

/// <summary>What can be wrong with a model. The value is the number in the diagnostic's id.</summary>
internal enum Rule
{
    Syntax = 1,
    UnknownName,
    UnusedFunction,
    Index,
    BrokenSymmetry,
    NotLinear,
    Singular,
    Dependent,
    Incomplete,
    Normalization,
    ClassShape,
    Limit,
    InvalidDeclaration,
    MixedDimensions,
    UnsupportedExpression,
    InternalError,
    BackgroundMoves,
    ChannelsMix,
    NotZeroOnBackground,
    NotClosed,
    Fermions,
    NotHermitian,
}

internal enum SiteKind
{
    Class,
    Potential,
    Function,
    Term,
    Derivatives,
    Field,
    Background,
    Define,
    DefinedText,
    Ranks,
    Fermion,
    Dynamics,
}

/// <summary>A run of characters in a string.</summary>
internal readonly record struct TextRange(int Start, int End)
{
    public TextRange To(TextRange last) => new(Start, last.End);
}

/// <summary>An attribute's string, or some characters in it.</summary>
internal readonly record struct Site(SiteKind Kind, int Index = 0, TextRange? Range = null);

internal sealed record Fault(Rule Rule, string Message, Site Site = default);

/// <summary>Ends the analysis of one model, or of one term.</summary>
internal sealed class FaultException(Fault fault) : Exception(fault.Message)
{
    public FaultException(Rule rule, string message, Site site = default)
        : this(new Fault(rule, message, site)) { }

    /// <summary>A fault at some characters of the term being read.</summary>
    public FaultException(Rule rule, string message, TextRange range)
        : this(rule, message, new Site(SiteKind.Term, 0, range)) { }

    public Fault Fault { get; } = fault;
}

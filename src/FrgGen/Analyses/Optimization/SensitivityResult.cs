namespace FrgGen;

/// <summary>Where to look for stationary points.</summary>
public sealed record SensitivityOptions
{
    /// <summary>
    /// The range of α. By default it is 0.15 to 10, divided by n for (1 − y)ⁿ, or as much of that as the branch has.
    /// </summary>
    public (double From, double To)? AlphaRange { get; init; }

    /// <summary>Takes the extrema nearest to this α as the principal ones. By default the solver chooses.</summary>
    public double? Near { get; init; }

    /// <summary>Whether g₄, r₆, r₈ and the amplitude ratios are followed too. Each α then costs three flows.</summary>
    public bool EquationOfState { get; init; }
}

/// <summary>In what way a quantity is least sensitive to α.</summary>
public enum StationaryKind
{
    /// <summary>It has a minimum.</summary>
    Minimum,

    /// <summary>It has a maximum.</summary>
    Maximum,

    /// <summary>It has no extremum near the natural α, and changes least here.</summary>
    Flattest,
}

/// <summary>A point of minimal sensitivity.</summary>
/// <param name="Alpha">Its α.</param>
/// <param name="Value">The quantity there.</param>
/// <param name="Error">The numerical error of that value.</param>
/// <param name="Kind">What kind of point it is.</param>
public sealed record StationaryPoint(double Alpha, double Value, double Error, StationaryKind Kind);

/// <summary>How one quantity depends on α.</summary>
public sealed record AlphaDependence
{
    internal AlphaDependence(string name) => Name = name;

    /// <summary>nu, eta, omega, the name of an output, y, g4, r6, r8 or the name of an amplitude ratio.</summary>
    public string Name { get; }

    /// <summary>Whether it is an [Output] of a hand-written flow.</summary>
    public bool IsOutput { get; internal init; }

    /// <summary>The quantity by ascending α, to about seven digits.</summary>
    public IReadOnlyList<(double Alpha, double Value)> Samples { get; internal init; } = [];

    /// <summary>Every extremum, with the principal one first. An estimate lists only that one.</summary>
    public IReadOnlyList<StationaryPoint> Extrema { get; internal init; } = [];

    /// <summary>The point to quote, if there is one: an extremum, or else the flattest point.</summary>
    public StationaryPoint? Principal { get; internal init; }
}

/// <summary>The exponents of a fixed point over α, with their stationary points.</summary>
public sealed record SensitivityResult : ModelResult
{
    internal SensitivityResult(FlowDefinition model, SolveOptions options)
        : base(model, options) { }

    /// <summary>
    /// ν, η, ω, the model's outputs, a rank's y, and the equation of state's g₄, r₆, r₈ and ratios, in this order.
    /// </summary>
    public IReadOnlyList<AlphaDependence> Quantities { get; internal init; } = [];

    /// <summary>Whether the potential of the one point that was followed depends on ρ alone.</summary>
    public bool IsIsotropic { get; internal init; }

    /// <summary>ν.</summary>
    public AlphaDependence Nu => Quantities[0];

    /// <summary>η.</summary>
    public AlphaDependence Eta => Quantities[1];

    /// <summary>ω.</summary>
    public AlphaDependence Omega => Quantities[2];

    /// <summary>The leading eigenvalue of <see cref="SolveOptions.Rank"/>, if that is set.</summary>
    public AlphaDependence? Y => Quantities.FirstOrDefault(quantity => quantity is { Name: "y", IsOutput: false });
}

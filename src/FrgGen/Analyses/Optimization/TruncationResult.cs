namespace FrgGen;

/// <summary>How two orders are combined, after arXiv:2001.07525.</summary>
public enum TruncationRule
{
    /// <summary>The orders bound the quantity from opposite sides.</summary>
    Alternating,

    /// <summary>Nothing is assumed about the side.</summary>
    Range,
}

/// <summary>How the error of the truncation is estimated.</summary>
public sealed record TruncationOptions
{
    /// <summary>By default the exponential one, Wetterich's, and each order's lowest safe power of 1 − y.</summary>
    public IReadOnlyList<Regulator>? Regulators { get; init; }

    /// <summary>By default the alternating rule where the orders bound ν or η from opposite sides.</summary>
    public TruncationRule? Rule { get; init; }

    /// <summary>Where to look for the stationary points of each order and regulator.</summary>
    public SensitivityOptions Sensitivity { get; init; } = new();

    /// <summary>
    /// For a model's name and a regulator, an α that takes the place of <see cref="SensitivityOptions.Near"/>, or null.
    /// </summary>
    public Func<string, Regulator, double?>? Near { get; init; }
}

/// <summary>A central value with its errors.</summary>
/// <param name="Value">The value.</param>
/// <param name="Error">The error of the truncation. It is NaN where no calibrated rule applies, and a remark says why.</param>
/// <param name="NumericalError">The largest numerical error of the stationary values behind it.</param>
/// <param name="Rule">How the orders were combined.</param>
public sealed record TruncationEstimate(double Value, double Error, double NumericalError, TruncationRule Rule)
{
    /// <summary>Whether the lower orders made the error larger than the rule gives.</summary>
    public bool IsSafeguarded { get; init; }
}

/// <summary>Exponents with error bars, from successive orders of the derivative expansion.</summary>
public sealed record TruncationResult : ModelResult
{
    internal TruncationResult(FlowDefinition highest, SolveOptions options)
        : base(highest, options) { }

    /// <summary>
    /// nu, eta, omega, eta_psi or z, a rank's y, and the equation of state's g4, r6, r8 and ratios, in this order. Null where an order has no
    /// value.
    /// </summary>
    public IReadOnlyList<(string Name, TruncationEstimate? Estimate)> Estimates { get; internal init; } = [];

    /// <summary>Whether the potential of the one point that every order followed depends on ρ alone.</summary>
    public bool IsIsotropic => Stationary[^1].IsIsotropic;

    /// <summary>ν.</summary>
    public TruncationEstimate? Nu => Estimates[0].Estimate;

    /// <summary>η.</summary>
    public TruncationEstimate? Eta => Estimates[1].Estimate;

    /// <summary>ω.</summary>
    public TruncationEstimate? Omega => Estimates[2].Estimate;

    /// <summary>The leading eigenvalue of <see cref="SolveOptions.Rank"/>, if that is set.</summary>
    public TruncationEstimate? Y => Estimates.FirstOrDefault(entry => entry.Name == "y").Estimate;

    /// <summary>
    /// The model that the estimates are those of: the last one, unless the series has stopped converging before it.
    /// </summary>
    public string EstimatedAt { get; internal init; } = "";

    /// <summary>The stationary points of each order with each regulator.</summary>
    public IReadOnlyList<SensitivityResult> Stationary { get; internal init; } = [];
}

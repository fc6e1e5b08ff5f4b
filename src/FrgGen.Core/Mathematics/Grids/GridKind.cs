namespace FrgGen;

/// <summary>The points in ρ.</summary>
/// <remarks>
/// A new kind needs its points and its interpolation in <c>Mesh</c>, and a subclass of <c>Derivatives</c>, which <c>Discretization</c> picks.
/// <c>OptionCheck</c> holds its limits, and <c>ProfileJson</c> reads it. The Python package interpolates in <c>_functions.py</c>.
/// </remarks>
public enum GridKind
{
    /// <summary>Equally spaced, with finite differences.</summary>
    Uniform,

    /// <summary>Chebyshev points, with spectral collocation.</summary>
    Chebyshev,
}

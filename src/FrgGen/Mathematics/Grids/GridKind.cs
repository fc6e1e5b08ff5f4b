namespace FrgGen;

/// <summary>The points in ρ.</summary>
public enum GridKind
{
    /// <summary>Equally spaced, with finite differences.</summary>
    Uniform,

    /// <summary>Chebyshev points, with spectral collocation.</summary>
    Chebyshev,
}

namespace FrgGen;

/// <summary>The normalization of the field. Exponents do not depend on it.</summary>
public enum Units
{
    /// <summary>The loops have the measure 4 ∫ q^(d−1) dq, as in arXiv:2404.18707.</summary>
    Rescaled,

    /// <summary>The loops have the measure ∫ d^dq/(2π)^d, as on a lattice and in most papers.</summary>
    Usual,
}

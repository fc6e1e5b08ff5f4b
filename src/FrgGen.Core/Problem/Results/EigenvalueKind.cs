namespace FrgGen;

/// <summary>What an eigenvalue of the stability matrix stands for.</summary>
public enum EigenvalueKind
{
    /// <summary>A scaling operator of the theory.</summary>
    Essential,

    /// <summary>
    /// A redefinition of the field. It changes no observable, and its eigenvalue depends on the regulator.
    /// </summary>
    Redundant,

    /// <summary>One of a complex pair that is made of an essential and a redundant mode.</summary>
    Mixed,

    /// <summary>
    /// At N = 1, a mode of the functions that the Ising model lacks. In a sector, one of the operators that vanish for
    /// so few components.
    /// </summary>
    Transverse,
}

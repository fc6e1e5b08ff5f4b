namespace FrgGen.Flows;

/// <summary>
/// The fields whose flow is wanted with all its digits. By default they reach from the origin to the outermost minimum.
/// </summary>
internal sealed record Focus
{
    /// <summary>An external field H in the units of Λ. The minima are then those of U − Hφ.</summary>
    public double Field { get; init; }

    /// <summary>Fields count too while V is below this multiple of the regulator's mass, or of V(0) if that is larger.</summary>
    public double Mass { get; init; }

    /// <summary>Whether all fields count, up to where they leave the grid, because their last values are read.</summary>
    public bool KeepsTail => double.IsPositiveInfinity(Mass);

    public Centre Window { get; init; }

    /// <summary>Whether the grid leaves out the inner fields.</summary>
    public bool IsWindow => Window != Centre.None;
}

/// <summary>What a window moves with. That is also where it holds Z fixed, and reads the constant couplings.</summary>
internal enum Centre
{
    /// <summary>The grid is no window, and starts at the origin.</summary>
    None,

    /// <summary>The outermost minimum of U.</summary>
    Minimum,

    /// <summary>That of U − Hφ.</summary>
    StateInField,
}

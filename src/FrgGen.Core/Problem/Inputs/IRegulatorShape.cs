namespace FrgGen.Problem;

/// <summary>What the quadrature must know about a regulator that is no built-in one.</summary>
internal interface IShapeSurvey
{
    /// <summary>r(0).</summary>
    double Height { get; }

    /// <summary>The y at which a step ends the shape, if one does.</summary>
    DoubleDouble? Edge { get; }

    /// <summary>The power with which it vanishes there, or 0 without an edge.</summary>
    double EdgePower { get; }

    /// <summary>The y past which the shape is negligible.</summary>
    double End { get; }

    /// <summary>The largest |dr/dq|, over the height.</summary>
    double Steepness { get; }

    /// <summary>The y past which the shape stays below some share of its height, to 5%.</summary>
    double Reach(double share);
}

/// <summary>A regulator that was given as a formula.</summary>
internal interface IRegulatorShape
{
    IShapeSurvey Survey { get; }

    /// <summary>Whether it has a Taylor series at y = 0. That of exp(−√y) does not exist.</summary>
    bool IsSmoothAtOrigin { get; }

    TaylorSeries Expand(DoubleDouble y);
}

namespace FrgGen.Flows;

/// <summary>
/// How a grid moves. One of its points, the pivot, has a path of its own, and the grid stretches about it. The pivot is the
/// origin, or the minimum once the grid is a window around that.
/// </summary>
/// <param name="Time">The time at which the other values hold.</param>
/// <param name="Offset">The ρ of the grid's first point.</param>
/// <param name="Stretch">The distances in ρ, over those on the mesh.</param>
internal readonly record struct GridMotion(double Time, double Offset, double Stretch)
{
    /// <summary>∂ₜ of the logarithm of the stretch.</summary>
    public double Rate { get; init; }

    /// <summary>The distance of the pivot from the first point.</summary>
    public double Pivot { get; init; }

    public double PivotSpeed { get; init; }

    /// <summary>∂ₜ of the logarithm of that speed.</summary>
    public double PivotGrowth { get; init; }

    /// <summary>The same motion, with the values of another time.</summary>
    public GridMotion At(double time)
    {
        var (elapsed, stretch) = (time - Time, Math.Exp(Rate * (time - Time)));
        var exponent = PivotGrowth * elapsed;

        // This is (eˣ − 1)/x to the last digit. MathNet's Expm1 ends its series too soon for a window that is 1e-6 of its ρ wide.
        var way =
            PivotSpeed
            * elapsed
            * (exponent == 0 ? 1 : 2 * Math.Exp(exponent / 2) * Math.Sinh(exponent / 2) / exponent);
        return this with
        {
            Time = time,
            Offset = Offset + way + (Pivot * (1 - stretch)),
            Stretch = Stretch * stretch,
            Pivot = Pivot * stretch,
            PivotSpeed = PivotSpeed * Math.Exp(exponent),
        };
    }

    /// <summary>∂ₜρ of the point at some distance from the first.</summary>
    public double SpeedAt(double distance) => PivotSpeed + (Rate * (distance - Pivot));
}

namespace FrgGen.Flows;

/// <summary>What a step may leave.</summary>
/// <param name="OfNewton">The error in the solution of its equations.</param>
/// <param name="OfError">Its estimated error, which is that of the values within it.</param>
internal readonly record struct StepTolerance(double OfNewton, double OfError)
{
    /// <summary>Corrections that have stopped shrinking below this are rounding, which grows with the step's length.</summary>
    public double OfRounding => Math.Sqrt(OfNewton * OfError);
}

namespace FrgGen.Flows;

/// <summary>
/// The potential at k = 0, in the units of the flow's start. A field leaves the grid only once its loops have faded, so it is
/// read from the last step that still held it.
/// </summary>
internal sealed class FinalPotential(FlowScales scales)
{
    private readonly List<Snapshot> steps = [];

    /// <summary>A flow that goes back to open a window replaces its later steps.</summary>
    public void Add(Snapshot step)
    {
        steps.RemoveAll(earlier => earlier.Time >= step.Time);
        steps.Add(step);
    }

    /// <summary>The magnetization and the susceptibility in an external field.</summary>
    public (double Magnetization, double Susceptibility) In(double field)
    {
        // The last third of a grid has one-sided stencils.
        bool Holds(Snapshot own, double rho) => own.V(rho) * Math.Sqrt(2 * rho) > scales.ExternalField(field, own);
        var step = steps.FindLast(own => Holds(own, own.End - (own.Profile.Extent / 3)))
            ?? throw new SolveException(
                Failure.NoConvergence,
                "The grid does not reach the fields that are nearest to the critical isotherm."
            );
        var rho = step.Wells(scales.ExternalField(field, step))[^1].Rho;
        return (Math.Sqrt(2 * rho / scales.Field.UnitAt(step)), scales.Mass.UnitAt(step) / step.RadialMass(rho));
    }
}

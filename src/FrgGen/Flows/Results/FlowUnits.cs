namespace FrgGen.Flows;

/// <summary>Gives the results of a flow the units that were asked for.</summary>
internal static class FlowUnits
{
    public static FlowResult Convert(FlowResult result)
    {
        var scale = UnitScale.Of(result.Flow.Units, result.Model, result.Options.Dimension);
        return result with
        {
            Magnetization = UnitScale.Times(result.Magnetization, Math.Sqrt(scale.Rho)),
            Stiffness = UnitScale.Times(result.Stiffness, scale.Rho),
            Rows = Convert(result.Rows, scale, result.Model),
        };
    }

    /// <summary>∂U/∂φ converts as φ does, so that the susceptibility is the same in both units.</summary>
    public static double RescaledField(FixedPointProblem problem, FlowOptions flow) =>
        (flow.Field ?? 0) / Math.Sqrt(UnitScale.Of(flow.Units, problem.Model, problem.Dimension).Rho);

    /// <summary>κ is in those units all along.</summary>
    public static CriticalResult Convert(CriticalResult result) =>
        result with
        {
            Rows = Convert(
                result.Rows,
                UnitScale.Of(result.Flow.Units, result.Model, result.Options.Dimension),
                result.Model
            ),
        };

    private static FlowRow[] Convert(IEnumerable<FlowRow> rows, UnitScale scale, FlowDefinition model) =>
        [
            .. rows.Select(row =>
                row with
                {
                    Rho0 = UnitScale.Times(row.Rho0, scale.Rho),
                    Functions = scale.Convert(row.Functions, model),
                }
            ),
        ];
}

namespace FrgGen.FixedPoints;

/// <summary>Poses the core's problem, after the checks of all the options that the core does not know.</summary>
internal static class Problems
{
    /// <summary>For a computation that needs a fixed point.</summary>
    public static FixedPointProblem Pose(
        FlowDefinition model,
        SolveOptions options,
        CancellationToken cancellation = default
    )
    {
        model.RequireFixedPoints();
        return PoseFlow(model, options, cancellation);
    }

    /// <summary>For one that needs only the rates, and so serves every model.</summary>
    public static FixedPointProblem PoseFlow(FlowDefinition model, SolveOptions options, CancellationToken cancellation)
    {
        var problem = FixedPointProblem.Create(model, options, cancellation);
        OptionCheck.Within("point", options.Point ?? 1, 1, 100);
        OptionCheck.Require(
            options.Point is null || options.Start is null,
            "A point is picked by its number or found from a start, but not both."
        );
        model.Require(options.Point is null ? Abilities.None : Abilities.ListOfPoints);
        NumericsCheck.Check(model, options);
        _ = Observables.Of(model, options);
        return problem;
    }
}

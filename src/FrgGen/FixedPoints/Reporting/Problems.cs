namespace FrgGen.FixedPoints;

/// <summary>Poses the core's problem, after the checks of all the options that the core does not know.</summary>
internal static class Problems
{
    public static FixedPointProblem Pose(
        FlowDefinition model,
        SolveOptions options,
        CancellationToken cancellation = default
    )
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

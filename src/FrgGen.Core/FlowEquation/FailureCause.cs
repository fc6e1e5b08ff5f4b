namespace FrgGen.FlowEquation;

/// <summary>Why Newton's method failed, as the start of a sentence.</summary>
internal sealed record FailureCause(Failure Failure, string Cause)
{
    /// <summary>Looks into the last evaluation for a number that is not finite.</summary>
    public static FailureCause Of<T>(Failure failure, PointFlow<T> flow, FlowDefinition model)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        if (
            failure is Failure.NotFinite or Failure.SingularMatrix
            && NotFinite(flow, model, withPartials: failure == Failure.SingularMatrix) is { } cause
        )
        {
            return new(Failure.NotFinite, cause);
        }

        return new(
            failure,
            failure switch
            {
                Failure.PropagatorPole => "A propagator has a pole",
                Failure.NotFinite => "The flow equations gave a number that is not finite",
                Failure.SingularMatrix => "The Jacobian is singular",
                _ => "Newton's method did not converge",
            }
        );
    }

    public SolveException ToException(string where, string advice) => new(Failure, $"{Cause} {where}. {advice}");

    private static string? NotFinite<T>(PointFlow<T> flow, FlowDefinition model, bool withPartials)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        for (var point = 0; point < flow.Points; point++)
        {
            foreach (var (f, function) in model.Functions.Index())
            {
                var rate = flow.Rate(f)[point].Leading;
                var isSteep =
                    withPartials
                    && Enumerable
                        .Range(0, flow.Variables)
                        .Any(by => !double.IsFinite(flow.Partial(f, by)[point].Leading));
                if (!double.IsFinite(rate) || isSteep)
                {
                    var equation = $"{(function.Constrained ? "constraint" : "rate")} of {function.Name}";
                    var fault = double.IsFinite(rate)
                        ? "has a derivative that is not finite"
                        : Invariant($"is not finite ({rate})");
                    var potential = flow.Input(flow.Variable(0))[point].Leading;
                    return Invariant(
                        $"The {equation} {fault} at rho = {flow.Rho[point].Leading:G4}, where "
                            + $"{model.Functions[0].Name} = {potential:G4},"
                    );
                }
            }
        }

        return null;
    }
}

namespace FrgGen.Flows;

/// <summary>Compares the dimensions that a model states with the scaling terms of its rate for V.</summary>
internal static class DimensionCheck
{
    /// <summary>A doubt if they differ. Without an ansatz they are the author's word, or just the defaults.</summary>
    /// <param name="problem">The equations.</param>
    /// <param name="scales">The stated dimensions.</param>
    /// <param name="start">The start of a flow, which gives the other functions their values.</param>
    public static Remark? Misfit(FixedPointProblem problem, FlowScales scales, FieldSurvey start)
    {
        // At this ρ and V = 0, the loops are 1e-12 of the scaling terms, and the square root of that tells the two apart.
        const double Far = 1e12;
        if (
            problem.Model.Traits is { HasCanonicalDimensions: true } or { IsDimensionful: true }
            || problem.Model.Functions[0].Derivatives == 0
        )
        {
            return null;
        }

        var flow = PointFlow<Real64>.Create(
            problem,
            LoopNodes.Create<Real64>(problem, LoopRule.For(problem, FlowAccuracy.MinDigits)),
            points: 1
        );
        flow.Rho[0] = Far;
        for (var f = 1; f < flow.Functions; f++)
        {
            flow.Input(flow.Variable(f))[0] = start.AtMinimum(f, 0);
        }

        foreach (var eta in problem.HasEta ? [0, 0.1] : new[] { 0.0 })
        {
            flow.Input(PointFlow<Real64>.Eta)[0] = eta;
            flow.Evaluate(withPartials: true);
            var (mass, field) = (
                flow.Partial(0, flow.Variable(0))[0].Leading,
                -flow.Partial(0, flow.Variable(0, 1))[0].Leading / Far
            );
            if (Math.Abs(mass - scales.Mass.At(eta)) + Math.Abs(field - scales.Field.At(eta)) > 1 / Math.Sqrt(Far))
            {
                return Doubt(
                    "dimensions-misfit",
                    $"The dimensions {problem.Model.Traits.MassDimension} of {problem.Model.Functions[0].Name} and {problem.Model.Traits.FieldDimension} of rho do not fit the rates, "
                        + $"which have {mass:G6} and {field:G6} at eta = {eta}. So there is no ordered phase, mass or magnetization. "
                        + $"Declare them, as in [Flow(MassDimension = \"s\", FieldDimension = \"d - s + eta\")]."
                );
            }
        }

        return null;
    }
}

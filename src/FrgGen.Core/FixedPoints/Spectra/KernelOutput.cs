namespace FrgGen.FixedPoints;

/// <summary>An output of the model's kernel, such as η_ψ. It is evaluated at the minimum, or at the origin without one.</summary>
internal sealed class KernelOutput(FlowDefinition model, int index) : Observable(model.Outputs[index])
{
    public override bool IsUniversal => model.Traits.OutputsAreExponents;

    public static Observable[] AllOf(FlowDefinition model) =>
        [.. model.Outputs.Select((_, index) => new KernelOutput(model, index))];

    public override Reading Read<T>(FlowSystem<T> fixedPoint, Resolution resolution, SpectrumRequest request)
    {
        var there = PointFlow<T>.Create(fixedPoint.Problem, fixedPoint.Nodes, 1);
        there.Rho[0] = fixedPoint.Minimum() is { Leading: > 0 } minimum ? minimum : 0;
        for (var variable = 0; variable < there.Variables; variable++)
        {
            there.Input(variable)[0] = fixedPoint.Grid.Mesh.Interpolate(fixedPoint.Flow.Input(variable), there.Rho[0]);
        }

        there.Evaluate(withPartials: false);
        return new(there.Output(index)[0].Widened);
    }

    public override IEnumerable<Remark> Remarks(FixedPointProblem problem, double value) =>
        double.IsFinite(value)
            ? []
            : [Note("output-not-finite", $"The output {Name} is not finite at the minimum, where it is read.")];
}

using System.Reflection;

namespace FrgGen.FixedPoints;

/// <summary>Asks the core for all that a model and some options want of a fixed point.</summary>
internal static class Observables
{
    private static readonly ObservableAttribute[] Optional =
    [
        .. typeof(Observables).Assembly.GetCustomAttributes<ObservableAttribute>(),
    ];

    /// <summary>The model's outputs, then further outputs by name, and then the rest.</summary>
    public static Observable[] Of(FlowDefinition model, SolveOptions options) =>
        [
            .. KernelOutput.AllOf(model),
            .. Optional
                .Select(entry => entry.For(model, options))
                .OfType<Observable>()
                .OrderBy(observable => !observable.IsOutput)
                .ThenBy(observable => observable.Name, StringComparer.Ordinal),
        ];

    public static SpectrumRequest Request(FixedPointProblem problem, SolveOptions options) =>
        SpectrumRequest.ToReport(problem, options) with
        {
            Observables = Of(problem.Model, options),
            Stability = new DenseStability(),
        };

    /// <summary>The best solution that automatic numerics reach.</summary>
    public static MeasuredSolution Refine(RoughFixedPoint located, SolveOptions options) =>
        ErrorControl.Refine(located, options, Request(located.Problem, options));

    /// <summary>Equations that are given η and the functions of a fixed point, on its grid.</summary>
    public static FlowSystem<T> SystemAbout<T>(
        FlowSystem<T> fixedPoint,
        FixedPointProblem problem,
        Resolution resolution
    )
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var system = new FlowSystem<T>(problem with { RhoEta = 0 }, resolution);
        var (given, flow) = (fixedPoint.Flow, system.Flow);
        flow.Input(PointFlow<T>.Eta).Fill(given.Input(PointFlow<T>.Eta)[0]);
        for (var f = 0; f < given.Functions; f++)
        {
            given.Input(given.Variable(f)).CopyTo(flow.Jet(f));
            system.Grid.Derivatives.Differentiate(flow.Jet(f), flow.Stride, problem.Model.Functions[f].Derivatives);
        }

        return system;
    }
}

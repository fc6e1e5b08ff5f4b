using FrgGen.FixedPoints;
using FrgGen.FlowEquation;
using FrgGen.Mathematics;
using FrgGen.Problem;

namespace FrgGen.Benchmarks;

/// <summary>The parts of a solve, each ready to be repeated at the fixed point.</summary>
internal sealed record Stages(
    Action SetUp,
    Action Rates,
    Action Partials,
    Action Factor,
    Action Eigenvalues,
    Action Whole
)
{
    public static Stages Of(string name, Precision precision)
    {
        var (model, options) = Jobs.FromBelow(name, precision);
        return precision == Precision.Double ? Of<Real64>(model, options) : Of<DoubleDouble>(model, options);
    }

    private static Stages Of<T>(IFlowModel model, SolveOptions options)
        where T : unmanaged, IReal<T>, Kernels.IArithmetic<T>
    {
        var solution = Solver.Solve(model, options);
        var problem = FixedPointProblem.Create(model.Definition, options, default);
        var resolution = Resolution.Of(problem, solution.Numerics, solution.Numerics.Rho0!.Value);
        FlowSystem<T> Create() => new(problem, new Discretization<T>(problem, resolution), resolution.Loop);
        var system = Create();
        var x = system.Grid.Unknowns(solution.FixedPoint, problem.Model);
        system.Residual(x, new T[x.Length], withPartials: true);
        return new(
            () => Create().Grid.Unknowns(options.Start!, problem.Model),
            () => system.Flow.Evaluate(withPartials: false),
            () => system.Flow.Evaluate(withPartials: true),
            () => system.Linearization.Factor(0, forNewton: true),
            () => new Stability().Modes(system, x, resolution, new SpectrumRequest(5, 2)),
            () => Solver.Solve(model, options)
        );
    }
}

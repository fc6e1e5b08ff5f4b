using System.Numerics;
using FrgGen.Arithmetic;
using FrgGen.Equations;
using FrgGen.LinearAlgebra;
using FrgGen.Physics;
using FrgGen.Spectra;

namespace FrgGen.FixedPoints;

/// <summary>Solves for a fixed point and its eigenvalues at one resolution, from a nearby start.</summary>
internal static class GridSolver
{
    // From so many intervals on, rounding at the open end of a uniform grid can keep Newton's method from converging.
    private const int VeryFine = 200;

    public static GridSolution Solve(
        FixedPointProblem problem,
        Resolution resolution,
        Precision precision,
        Profile start,
        SpectrumRequest request
    )
    {
        if (precision == Precision.Double)
        {
            return Solve<Real64>(problem, resolution, start, request);
        }

        // The first steps of Newton's method gain nothing from more digits, so extended precision starts where double
        // ends.
        var inDouble = TrySolve(problem, resolution, Precision.Double, start, SpectrumRequest.None);
        return Solve<DoubleDouble>(problem, resolution, inDouble?.Profile ?? start, request);
    }

    /// <summary>Null where <see cref="Solve"/> would throw.</summary>
    public static GridSolution? TrySolve(
        FixedPointProblem problem,
        Resolution resolution,
        Precision precision,
        Profile start,
        SpectrumRequest request
    ) => SolveException.OrNull(() => Solve(problem, resolution, precision, start, request));

    private static GridSolution Solve<T>(
        FixedPointProblem problem,
        Resolution resolution,
        Profile start,
        SpectrumRequest request
    )
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var grid = new Discretization<T>(problem, resolution);
        var system = new FlowSystem<T>(problem, grid, resolution.Loop);
        var x = grid.Unknowns(start, problem.Model);
        var failure = Newton<T>.Solve(system, x, new NewtonLimits(1e3 * T.Epsilon));
        failure ??= system.Residual(x, new T[x.Length], withPartials: true);
        if (
            failure is not null
            && resolution is { Grid: GridKind.Uniform, Intervals: >= VeryFine, Stencil: >= 5, ClosedEnd: false }
        )
        {
            return Solve<T>(problem, resolution with { ClosedEnd = true }, start, request);
        }

        if (failure is not null)
        {
            throw SolveException.Of(
                failure.Value,
                Invariant($"on {resolution.Intervals} intervals up to rho = {resolution.Extent:G4}"),
                "Try another extent or number of intervals, or leave the numerics to the solver."
            );
        }

        var rho0 = grid.Mesh.Minimum(system.Potential)?.Widened;
        var suppression = Suppression.Of(system.Flow);
        var modes = request.Count == 0 ? [] : Stability.Modes(system, x, resolution, request);
        return new GridSolution(
            resolution,
            grid.ToProfile(x),
            rho0,
            modes.ConvertAll(mode => ToPerturbation(grid, mode)),
            suppression
        );
    }

    /// <summary>
    /// Scales an eigenvector to 1 at its largest value in the first third of the grid; further out it grows like a
    /// power.
    /// </summary>
    private static Perturbation ToPerturbation<T>(Discretization<T> grid, Eigenpair mode)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var value =
            T.Precision == Precision.Extended
                ? mode.Value
                : new ComplexDoubleDouble(mode.Value.Re.High, mode.Value.Im.High);
        if (mode.Vector is not { } vector)
        {
            return new(value);
        }

        var inner = grid.Mesh.Points.Count(rho => rho.Leading <= grid.Mesh.Extent / 3);
        var unit = vector.Take(inner * grid.Layout.OnGrid.Length).MaxBy(entry => entry.Magnitude);
        Profile Part(Func<Complex, double> part) =>
            grid.ToProfile([.. vector.Select(entry => (T)part(entry / unit))], isPerturbation: true);
        return new(value, new Eigenfunction(Part(entry => entry.Real), Part(entry => entry.Imaginary)));
    }
}

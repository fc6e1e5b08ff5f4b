using FrgGen.FlowEquation;

namespace FrgGen.FixedPoints;

/// <summary>
/// The eigenvalues of a sector. Its flow is linear and has no η of its own, so its Jacobian at zero, on the fixed
/// point's grid, is its stability matrix.
/// </summary>
internal static class SectorSolver
{
    /// <summary>The number of a sector's eigenvalues that 'all' stands for.</summary>
    public const int All = 12;

    /// <summary>The fixed point's system must have been evaluated there.</summary>
    public static List<Perturbation> Modes<T>(FlowSystem<T> fixedPoint, Resolution resolution, SpectrumRequest request)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var problem = fixedPoint.Problem.ToSector();
        var grid = new Discretization<T>(problem, resolution);
        var sector = new FlowSystem<T>(problem, grid, resolution.Loop);
        var zero = new T[grid.Layout.Size];
        sector.SetGiven(fixedPoint);
        if (sector.Residual(zero, new T[zero.Length], withPartials: true) is { } failure)
        {
            throw sector.Explain(failure).ToException("in the sector", "Try other numerics.");
        }

        var wanted = new SpectrumRequest(request.Count ?? All, Precise: 1, request.Vectors) { Kinds = request.Kinds };
        var kinds = request.Kinds ? new SectorKinds<T>(fixedPoint, grid.Layout) : null;
        return Stability
            .Modes(sector, zero, resolution with { JacobianPoints = null }, wanted)
            .ConvertAll(mode => Perturbation.Of(grid, mode, wanted.Vectors) with { Kind = kinds?.Of(mode) });
    }
}

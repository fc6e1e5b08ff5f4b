using System.Numerics;

namespace FrgGen.FixedPoints;

/// <summary>Writes the stability matrix out where the whole spectrum is wanted, or a matrix by differences.</summary>
internal sealed class DenseStability : Stability
{
    public override List<Eigenpair> Modes<T>(
        FlowSystem<T> system,
        T[] x,
        Resolution resolution,
        SpectrumRequest request
    )
    {
        if (resolution.JacobianPoints is null && request.Count is not null)
        {
            return base.Modes(system, x, resolution, request);
        }

        var stability = new StabilityMatrix<T>(system);
        var matrix = resolution.JacobianPoints is { } points
            ? stability.Differences(x, points, resolution.Epsilon)
            : stability.Analytic();
        system.Residual(x, new T[x.Length], withPartials: true);
        var flowing = system.Flowing();
        var roles = Array.ConvertAll(stability.Free, i =>
            system.IsFrozen(system.Grid.Layout.FunctionOf(i)) ? (bool?)null : flowing[i]
        );
        var reduced = new Elimination<T>(system.Grid.Backend, matrix, roles);
        return request.Count is null
            ? WholeSpectrum<T>
                .Of(system.Grid.Backend, reduced.Matrix, reduced.Size, system.Problem.Cancellation)
                .ConvertAll(value => new Eigenpair(value))
            : Leading(system.Grid.Backend, stability, reduced, request);
    }

    private static List<Eigenpair> Leading<T>(
        Backend<T> backend,
        StabilityMatrix<T> stability,
        Elimination<T> reduced,
        SpectrumRequest request
    )
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var n = reduced.Size;
        var shifted = BandMatrix<T>.Create(backend, n, n);
        Action<T[]>? Invert(double shift)
        {
            for (var i = 0; i < n; i++)
            {
                var row = shifted.Row(i, 0, n);
                reduced.Matrix.AsSpan(i * n, n).CopyTo(row);
                row[i] -= shift;
            }

            return shifted.Factor() ? vector => shifted.Solve(vector) : null;
        }

        Complex[] AllUnknowns(Complex[] vector)
        {
            var free = reduced.Restore(vector);
            var re = stability.Prolong(Array.ConvertAll(free, entry => (T)entry.Real));
            var im = stability.Prolong(Array.ConvertAll(free, entry => (T)entry.Imaginary));
            return [.. re.Zip(im, (a, b) => new Complex(a.Leading, b.Leading))];
        }

        return ShiftInvert<T>
            .Leading(backend, n, n, Invert, request)
            .ConvertAll(mode => mode.Vector is { } vector ? mode with { Vector = AllUnknowns(vector) } : mode);
    }
}

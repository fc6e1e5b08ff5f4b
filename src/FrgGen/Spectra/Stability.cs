using System.Numerics;
using FrgGen.Arithmetic;
using FrgGen.Equations;
using FrgGen.LinearAlgebra;

namespace FrgGen.Spectra;

/// <summary>The eigenvalues of the flow linearized around a fixed point.</summary>
internal static class Stability
{
    /// <summary>The system must have been evaluated at the fixed point, with its partial derivatives.</summary>
    public static List<Eigenpair> Modes<T>(FlowSystem<T> system, T[] x, Resolution resolution, SpectrumRequest request)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        if (resolution.JacobianPoints is null && request.Count is not null)
        {
            return Banded(system, request);
        }

        var stability = new StabilityMatrix<T>(system);
        var matrix = resolution.JacobianPoints is { } points
            ? stability.Differences(x, points, resolution.Epsilon)
            : stability.Analytic();
        return request.Count is null
            ? WholeSpectrum
                .Of(system.Grid.Backend, matrix, stability.Free.Length, system.Problem.Cancellation)
                .ConvertAll(value => new Eigenpair(value))
            : Dense(system.Grid.Backend, stability, matrix, request);
    }

    /// <summary>
    /// Solving with the conditions in place and η as their multiplier applies the inverse of the paper's stability
    /// matrix, at the cost of a band. The vectors are scaled so that all functions weigh alike.
    /// </summary>
    private static List<Eigenpair> Banded<T>(FlowSystem<T> system, SpectrumRequest request)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var layout = system.Grid.Layout;
        var (into, back) = (new double[layout.Size], (double[])layout.Scales.Clone());
        var (constrained, dimension) = (system.Grid.Constrained(), layout.IsPinned ? -1 : 0);
        for (var i = 0; i < layout.Size; i++)
        {
            (into[i], dimension) = constrained[i] ? (0, dimension) : (1 / layout.Scales[i], dimension + 1);
        }

        back[^1] = layout.Normalized >= 0 ? 0 : back[^1];
        void Apply(T[] vector)
        {
            system.Problem.Cancellation.ThrowIfCancellationRequested();
            Scale(vector, into);
            system.Linearization.Solve(vector);
            Scale(vector, back);
        }

        var modes = ShiftInvert.Leading(
            system.Grid.Backend,
            layout.Size,
            dimension,
            shift => system.Linearization.Factor(shift, forNewton: false) ? Apply : null,
            request
        );
        return modes.ConvertAll(mode =>
            mode.Vector is { } vector
                ? mode with
                {
                    Vector = [.. layout.Scales.Select((scale, i) => vector[i] / scale)],
                }
                : mode
        );
    }

    private static List<Eigenpair> Dense<T>(
        Backend<T> backend,
        StabilityMatrix<T> stability,
        T[] matrix,
        SpectrumRequest request
    )
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var n = stability.Free.Length;
        var shifted = BandMatrix<T>.Create(backend, n, n);
        Action<T[]>? Invert(double shift)
        {
            for (var i = 0; i < n; i++)
            {
                var row = shifted.Row(i, 0, n);
                matrix.AsSpan(i * n, n).CopyTo(row);
                row[i] -= shift;
            }

            return shifted.Factor() ? vector => shifted.Solve(vector) : null;
        }

        T[] Part(Complex[] vector, Func<Complex, double> part) =>
            stability.Prolong([.. vector.Select(entry => (T)part(entry))]);
        return ShiftInvert
            .Leading(backend, n, n, Invert, request)
            .ConvertAll(mode =>
                mode.Vector is { } vector
                    ? mode with
                    {
                        Vector =
                        [
                            .. Part(vector, entry => entry.Real)
                                .Zip(Part(vector, entry => entry.Imaginary), (re, im) =>
                                    new Complex(re.Leading, im.Leading)
                                ),
                        ],
                    }
                    : mode
            );
    }

    private static void Scale<T>(T[] vector, double[] factors)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        for (var i = 0; i < factors.Length; i++)
        {
            vector[i] *= factors[i];
        }
    }
}

using System.Numerics;
using FrgGen.FlowEquation;

namespace FrgGen.FixedPoints;

/// <summary>The eigenvalues of the flow linearized around a fixed point.</summary>
internal static class Stability
{
    /// <summary>
    /// The system must have been evaluated at the fixed point, with its partial derivatives, and is so again
    /// afterwards.
    /// </summary>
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
        system.Residual(x, new T[x.Length], withPartials: true);

        var flowing = system.Flowing();
        var roles = Array.ConvertAll(stability.Free, i =>
            system.IsFrozen(system.Grid.Layout.FunctionOf(i)) ? (bool?)null : flowing[i]
        );
        var reduced = new Elimination<T>(system.Grid.Backend, matrix, roles);
        return request.Count is null
            ? WholeSpectrum
                .Of(system.Grid.Backend, reduced.Matrix, reduced.Size, system.Problem.Cancellation)
                .ConvertAll(value => new Eigenpair(value))
            : Dense(system.Grid.Backend, stability, reduced, request);
    }

    /// <summary>
    /// Solving with the conditions in place and η as their multiplier applies the inverse of the paper's stability
    /// matrix, at the cost of a band. The vectors are scaled so that all functions weigh alike.
    /// </summary>
    private static List<Eigenpair> Banded<T>(FlowSystem<T> system, SpectrumRequest request)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var layout = system.Grid.Layout;
        var flowing = system.Flowing();
        var (into, back) = (new double[layout.Size], (double[])layout.Scales.Clone());
        for (var i = 0; i < layout.Size; i++)
        {
            into[i] = flowing[i] ? 1 / layout.Scales[i] : 0;
        }

        // The ηs are no part of a perturbation, and each normalization takes one direction away.
        back.AsSpan(layout.FirstEta).Clear();
        var dimension = flowing.AsSpan().Count(true) - layout.Pinned.Count(f => !system.IsFrozen(f));
        void Apply(T[] vector)
        {
            system.Problem.Cancellation.ThrowIfCancellationRequested();
            Scale(vector, into);
            system.Linearization.Solve(vector);
            Scale(vector, back);
        }

        var start = request.KnownModes is { } knownModes
            ? system.Grid.Unknowns(knownModes.Sum, system.Problem.Model)
            : null;
        if (start is not null)
        {
            Scale(start, back);
        }

        var modes = ShiftInvert.Leading(
            system.Grid.Backend,
            layout.Size,
            dimension,
            shift => system.Linearization.Factor(shift, forNewton: false) ? Apply : null,
            request,
            start
        );
        return modes.ConvertAll(mode =>
            mode.Vector is { } vector ? mode with { Vector = Unscaled(vector, layout.Scales) } : mode
        );
    }

    private static List<Eigenpair> Dense<T>(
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

        return ShiftInvert
            .Leading(backend, n, n, Invert, request)
            .ConvertAll(mode => mode.Vector is { } vector ? mode with { Vector = AllUnknowns(vector) } : mode);
    }

    private static Complex[] Unscaled(Complex[] vector, double[] scales)
    {
        var unscaled = new Complex[scales.Length];
        for (var i = 0; i < scales.Length; i++)
        {
            unscaled[i] = vector[i] * (1 / scales[i]);
        }

        return unscaled;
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
